using ModelHost.Data;
using ModelHost.Expressions;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Writes what a fit or a test says of one variable into the tables.</summary>
internal sealed class FitRows(FileParts parts, TimeSeries series, string model, int target)
{
    private const int SampledPartials = 400;
    private const int FittedBlock = 1 << 15;

    public RowKey Key { get; } = new(series.Name, model, series.Data.Names[target]);

    public void Write(Equation equation, IEnumerable<TermFamily> profiled)
    {
        ILookup<string, string> wholes = profiled
            .SelectMany(family => family.Members, (family, member) => (member.Term, family.Name))
            .ToLookup(one => one.Term, one => one.Name);
        foreach (TermSummary term in equation.Terms)
        {
            parts.AddRow(new TermRow
            {
                Key = Key,
                Term = term.Term,
                Form = term.Form,
                Df = term.DegreesOfFreedom,
                PLinear = term.LinearityPValue,
                Weight = term.Weight,
                Smoothness = term.Smoothing?.Value,
                SmoothnessName = term.Smoothing?.Name ?? "",
                PLinearRobust = term.RobustLinearityPValue,
                PartOf = wholes[term.Term].FirstOrDefault(""),
            });
        }

        foreach (SubsetSummary subset in equation.Subsets)
        {
            parts.AddRow(new SubsetRow
            {
                Key = Key,
                Search = subset.Search,
                Size = subset.Size,
                Terms = string.Join("; ", subset.Terms),
                R2 = subset.RSquared,
                ResidualVariance = subset.ResidualVariance,
                Chosen = subset.Chosen,
            });
        }

        foreach (TestResult test in equation.Tests)
        {
            Write(test, TestSubjectKind.Fit);
        }

        Write(equation.Findings);
    }

    public void Write(IEnumerable<Finding> findings)
    {
        foreach (Finding finding in findings)
        {
            parts.AddRow(DiagnosticRow.Of(Key, finding));
        }
    }

    public void Write(TestResult test, TestSubjectKind subject, string options = "") =>
        parts.AddRow(TestRow.Of(Key, test, subject, options));

    public void WriteFailedTest(string test, string message, TestSubjectKind subject, string options) =>
        parts.AddRow(new TestRow { Key = Key, Test = test, Message = message, Subject = subject, Options = options });

    public void Write(IReadOnlyList<CurveEstimate> curves, bool withPartials)
    {
        foreach (CurveEstimate curve in curves)
        {
            if (curve.Estimates.Count != curve.X.Count
                || (curve.StandardErrors.Count > 0 && curve.StandardErrors.Count != curve.X.Count)
                || curve.Arguments.Length != curve.PartialResiduals.Length)
            {
                throw new ModelException($"the lists of the curve for {curve.Term} differ in length");
            }

            WriteGrid(curve);
            if (withPartials)
            {
                WritePartials(curve);
            }
        }
    }

    public void Write(IReadOnlyList<SurfaceEstimate> surfaces) => parts.AddRows(
        from surface in surfaces
        from point in surface.Points
        select new SurfaceRow
        {
            Key = Key,
            Term = surface.Term,
            X = point.X,
            Z = point.Z,
            Estimate = point.Estimate,
            StdError = point.StandardError,
            XName = surface.XName,
            ZName = surface.ZName,
        });

    /// <summary>Writes the curves of a search's candidates.</summary>
    public void WriteCurves(IReadOnlyList<SubsetSummary> subsets) => parts.AddRows(
        subsets.SelectMany(subset => subset.Curves.SelectMany(curve => curve.X.Zip(curve.Estimates, (x, y) =>
            new SubsetCurveRow { Key = Key, Size = subset.Size, Term = curve.Term, X = x, Estimate = y }))));

    /// <summary>Writes fitted.csv.</summary>
    public void Write(Residuals residuals, ReadOnlyMemory<double> scales, Workers workers)
    {
        ReadOnlyMemory<double> actual = residuals.Sample.Response(target), residual = residuals.Values[target];
        WriteOverTime(residuals.Sample, workers, (i, time) => new FittedRow
        {
            Key = Key,
            Time = time,
            Actual = actual.Span[i],
            Fitted = actual.Span[i] - residual.Span[i],
            Residual = residual.Span[i],
            Scale = scales.IsEmpty ? null : scales.Span[i],
        });
    }

    public void Write(IReadOnlyList<Trajectory> trajectories, Sample sample, Workers workers)
    {
        foreach ((string quantity, ReadOnlyMemory<double> values) in trajectories)
        {
            if (values.Length != sample.Count)
            {
                throw new ModelException($"{quantity} has {values.Length} values for {sample.Count} fitted rows");
            }

            WriteOverTime(sample, workers, (i, time) =>
                new TrajectoryRow { Key = Key, Quantity = quantity, Time = time, Value = values.Span[i] });
        }
    }

    // In blocks, since printing a million rows takes longer than fitting them.
    private void WriteOverTime<TRow>(Sample sample, Workers workers, Func<int, string, TRow> rowAt)
        where TRow : Row
    {
        var blocks = new FilePart[(sample.Count + FittedBlock - 1) / FittedBlock];
        workers.For(blocks.Length, block =>
        {
            var rows = new TableWriter<TRow>();
            for (int i = block * FittedBlock; i < Math.Min(sample.Count, (block + 1) * FittedBlock); i++)
            {
                rows.Add(rowAt(i, series.Time.Label(sample.TimeOf(i))));
            }

            blocks[block] = FilePart.Of(rows);
        });
        Array.ForEach(blocks, parts.Add);
    }

    private void WriteGrid(CurveEstimate curve)
    {
        for (int i = 0; i < curve.X.Count; i++)
        {
            parts.AddRow(new CurveRow
            {
                Key = Key,
                Term = curve.Term,
                X = curve.X[i],
                Estimate = curve.Estimates[i],
                StdError = curve.StandardErrors.Count > 0 ? curve.StandardErrors[i] : null,
                Kind = curve.Kind,
                Against = curve.Against,
                Category = curve.Category ?? "",
            });
        }
    }

    private void WritePartials(CurveEstimate curve)
    {
        ReadOnlySpan<double> x = curve.Arguments.Span, partials = curve.PartialResiduals.Span;
        var scatter = new ThinnedScatter(SampledPartials);
        for (int row = 0; row < x.Length; row++)
        {
            scatter.Add(x[row], partials[row]);
        }

        parts.AddRows(scatter.ToList().Select(point => new PartialRow
        {
            Key = Key,
            Term = curve.Term,
            X = point.X,
            Partial = point.Y,
            Extreme = point.IsExtreme,
            Category = curve.Category ?? "",
        }));
    }
}
