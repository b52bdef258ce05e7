namespace ModelHost.Abstractions;

/// <summary>How a fitted curve continues beyond the range of its data.</summary>
public enum Extrapolation
{
    /// <summary>Along the slope at its end.</summary>
    Extend,

    /// <summary>At the value of its end.</summary>
    Clamp,

    /// <summary>Along its average slope, which the sparse data at the end cannot tilt.</summary>
    Trend,
}

/// <summary>A batch of paths that run a model forward from an origin, one step at a time.</summary>
public sealed class Simulation : Histories
{
    private readonly ForecastRequest request;
    private readonly bool[] outside;
    private readonly Dictionary<(int Column, int Row), ReadOnlyMemory<double>> repeated = [];
    private readonly HeldLags? held;
    private readonly Histories? within;
    private Extrapolation rule;
    private int step = 1;

    /// <summary>Starts <paramref name="count"/> paths at the request's origin.</summary>
    public Simulation(ForecastRequest request, int count)
    {
        this.request = request;
        Paths = new SamplePaths(request.Past.TargetCount, request.Horizon, count);
        outside = new bool[count];
        held = request.LagRanges.Count > 0 ? new HeldLags(Paths, request.LagRanges) : null;
    }

    /// <summary>Starts a path for each history of another batch, which then deals with the ends of curves.</summary>
    public Simulation(ForecastRequest request, Histories within)
        : this(request, within.Count) => this.within = within;

    /// <summary>The paths, filled up to the step before <see cref="Step"/>.</summary>
    public SamplePaths Paths { get; }

    /// <summary>Per path, whether the latest step evaluated some curve beyond the range of its data.</summary>
    public ReadOnlySpan<bool> Outside => outside;

    /// <inheritdoc/>
    public override int Count => Paths.Count;

    /// <inheritdoc/>
    public override int Step => step;

    /// <inheritdoc/>
    /// <exception cref="MissingValueException">The data lack this value.</exception>
    public override ReadOnlyMemory<double> this[Lag lag]
    {
        get
        {
            if (lag.Column < Paths.TargetCount && lag.Steps > 0 && lag.Steps < step)
            {
                return held is null || rule == Extrapolation.Extend
                    ? Paths[lag.Column, step - lag.Steps]
                    : held[lag.Column, step - lag.Steps];
            }

            int gap = lag.Column < Paths.TargetCount ? 0 : request.Past.Gap;
            int row = request.Past.Length - 1 + gap + step - lag.Steps;
            if (!repeated.TryGetValue((lag.Column, row), out ReadOnlyMemory<double> values))
            {
                repeated[(lag.Column, row)] = values = RepeatedValues.Of(Given(lag.Column, row), Count);
            }

            return values;
        }
    }

    /// <inheritdoc/>
    public override long TimeOf(int history) => request.Past.Start + request.Past.Length - 1 + request.Past.Gap + step;

    /// <summary>Moves every path one step on.</summary>
    /// <param name="shocks">Per target, one shock per path; or null for the conditional mean.</param>
    /// <param name="extrapolation">How curves continue beyond their range in this step.</param>
    public void Advance(IReadOnlyList<double[]>? shocks, Extrapolation extrapolation = Extrapolation.Extend)
    {
        request.Workers.Cancellation.ThrowIfCancellationRequested();
        rule = extrapolation;
        Array.Clear(outside);
        for (int target = 0; target < Paths.TargetCount; target++)
        {
            Span<double> next = Paths[target, step].Span;
            double[]? noise = shocks?[target];
            if (noise is not null && (request.Noise ?? request.Predictor) is INoisePredictor predictor)
            {
                predictor.Respond(this, target, noise.AsSpan(0, Count), next);
                continue;
            }

            request.Predictor.Predict(this, target, next);
            for (int path = 0; noise is not null && path < next.Length; path++)
            {
                next[path] += noise[path];
            }
        }

        step++;
    }

    /// <inheritdoc/>
    public override void Evaluate(Curve curve, ReadOnlySpan<double> x, Span<double> values)
    {
        if (within is not null)
        {
            within.Evaluate(curve, x, values);
            return;
        }

        // An input, or a lag that reaches back into the data, is the same on every path.
        if (x.Length > 1 && RepeatedValues.IsRepeated(x))
        {
            Evaluate(curve, x[..1], values);
            values[..x.Length].Fill(values[0]);
            if (x[0] < curve.Low || x[0] > curve.High)
            {
                outside.AsSpan(0, x.Length).Fill(true);
            }

            return;
        }

        curve.Evaluate(x, values);
        double low = curve.Low, high = curve.High;
        for (int path = 0; path < x.Length; path++)
        {
            if (x[path] < low || x[path] > high)
            {
                ApplyRule(curve, x, values, first: path);
                return;
            }
        }
    }

    private void ApplyRule(Curve curve, ReadOnlySpan<double> x, Span<double> values, int first)
    {
        double low = curve.Low, high = curve.High, atLow = curve.Evaluate(low), atHigh = curve.Evaluate(high);
        double slope = rule == Extrapolation.Trend ? (atHigh - atLow) / (high - low) : 0;
        for (int path = first; path < x.Length; path++)
        {
            if (x[path] < low || x[path] > high)
            {
                outside[path] = true;
                if (rule != Extrapolation.Extend)
                {
                    values[path] = x[path] < low ? atLow + slope * (x[path] - low) : atHigh + slope * (x[path] - high);
                }
            }
        }
    }

    private double Given(int column, int row)
    {
        Frame past = request.Past;
        double value = double.NaN;
        if (row >= 0 && row < past.Length)
        {
            value = past[column].Span[row];
        }
        else if (row >= 0 && column >= past.TargetCount)
        {
            ReadOnlySpan<double> future = request.FutureInputs[column - past.TargetCount].Span;
            value = row - past.Length < future.Length ? future[row - past.Length] : double.NaN;
        }

        return double.IsNaN(value)
            ? throw new MissingValueException(past.Names[column], past.TimeLabel(past.Start + row))
            : value;
    }
}

/// <summary>A forecast needs a value that the data lack. A backtest leaves that origin out, and counts it.</summary>
/// <param name="column">The column's name.</param>
/// <param name="time">The time, as the user knows it.</param>
public sealed class MissingValueException(string column, string time)
    : Exception($"the forecast needs {column} at time {time}, which is missing");
