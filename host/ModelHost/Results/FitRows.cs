using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Results;

/// <summary>Writes what a fit or a test says of one variable into the tables.</summary>
internal sealed class FitRows(Parts parts, TimeSeries series, string model, int target)
{
    private const int MostPartials = 400;
    private const int FittedBlock = 1 << 15;

    private string Variable => series.Data.Names[target];

    public Rows Start(Table table) => parts[table].Start(series.Name, model, Variable);

    public void Write(Equation equation)
    {
        foreach (TermSummary term in equation.Terms)
        {
            Start(Table.Terms)
                .Text(term.Term)
                .Text(Option.KeyOf($"{term.Form}"))
                .Numbers(term.DegreesOfFreedom, term.LinearityPValue, term.Weight, term.Smoothing?.Value)
                .Text(term.Smoothing?.Name)
                .End();
        }

        foreach (Coefficient coefficient in equation.Coefficients)
        {
            Start(Table.Coefficients)
                .Number(coefficient.Regime)
                .Text(coefficient.Term)
                .Numbers(coefficient.Estimate, coefficient.StandardError)
                .End();
        }

        foreach (SubsetSummary subset in equation.Subsets)
        {
            Start(Table.Subsets)
                .Text(subset.Search)
                .Number(subset.Size)
                .Text(string.Join("; ", subset.Terms))
                .Numbers(subset.RSquared, subset.ResidualVariance)
                .Text(subset.Chosen ? "true" : "false")
                .End();
        }

        foreach (TestResult test in equation.Tests)
        {
            Write(test, subject: "fit");
        }

        foreach (Finding finding in equation.Findings)
        {
            Start(Table.Diagnostics).Finding(finding).End();
        }
    }

    /// <summary>Writes a test of the <paramref name="subject"/>: the data, a model's residuals, or its fit.</summary>
    public void Write(TestResult test, string subject) => Start(Table.Tests)
        .Text(test.Test)
        .Numbers(test.Order, test.Delay, test.Statistic, test.Df1, test.Df2, test.PValue)
        .Text(test.Term)
        .Text(test.Message)
        .Text(test.Hypothesis)
        .Text(subject)
        .End();

    public void WriteFailedTest(string test, string message, string subject) =>
        Start(Table.Tests).Text(test).Numbers(new double?[6]).Text(null).Text(message).Text(null).Text(subject).End();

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

    /// <summary>Writes fitted.csv in blocks, since printing a million rows takes longer than fitting them.</summary>
    public void Write(Residuals residuals, Workers workers)
    {
        Sample sample = residuals.Sample;
        var blocks = new Rows[(sample.Count + FittedBlock - 1) / FittedBlock];
        workers.For(blocks.Length, block =>
        {
            Rows rows = blocks[block] = new Rows(Table.Fitted);
            ReadOnlySpan<double> actual = sample.Response(target).Span, residual = residuals.Values[target].Span;
            for (int i = block * FittedBlock; i < Math.Min(sample.Count, (block + 1) * FittedBlock); i++)
            {
                rows.Start(series.Name, model, Variable).Time(series.Time, sample.TimeOf(i)).Number(actual[i])
                    .Number(actual[i] - residual[i]).Number(residual[i]).End();
            }
        });
        Array.ForEach(blocks, parts.Add);
    }

    private void WriteGrid(CurveEstimate curve)
    {
        string kind = Option.KeyOf($"{curve.Kind}");
        for (int i = 0; i < curve.X.Count; i++)
        {
            Start(Table.Curves)
                .Text(curve.Term)
                .Numbers(
                    curve.X[i], curve.Estimates[i], curve.StandardErrors.Count > 0 ? curve.StandardErrors[i] : null)
                .Text(kind)
                .Text(curve.Against)
                .End();
        }
    }

    private void WritePartials(CurveEstimate curve)
    {
        ReadOnlySpan<double> x = curve.Arguments.Span, partials = curve.PartialResiduals.Span;
        int count = Math.Min(x.Length, MostPartials);
        for (long i = 0; i < count; i++)
        {
            int row = (int)(i * x.Length / count);
            Start(Table.Partials).Text(curve.Term).Numbers(x[row], partials[row]).End();
        }
    }
}
