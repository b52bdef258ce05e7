using ModelHost.Plugins;
using static System.FormattableString;

namespace ModelHost.Smoothing;

/// <summary>
/// Calls a plugin on sorted points by the fastest road it offers, holds it to the contract, and pools its values at
/// tied x. Whatever goes wrong comes out as a <see cref="ModelException"/> with the smoother's name.
/// </summary>
internal sealed class GuardedSmoother
{
    private readonly string name;
    private readonly ISmoother plugin;
    private readonly SortedPoints points;
    private readonly IPreparedSmoother? prepared;

    public GuardedSmoother(string name, ISmoother plugin, SortedPoints points)
    {
        this.name = name;
        this.plugin = plugin;
        this.points = points;
        try
        {
            prepared = (plugin as IPreparingSmoother)?.Prepare(points.X, points.Weights);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw Failure(exception);
        }
    }

    public bool IsDifferentiable => plugin is IDifferentiableSmoother;

    public double MiddleLevel => plugin is ITunedSmoother { Levels: [_, ..] levels } ? levels[levels.Count / 2] : 0.5;

    public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        RequireFiniteInput(y);
        CallLog.Count(name);
        double[]? returned = null;
        try
        {
            if (prepared is null)
            {
                returned = plugin.Smooth(points.X, y, points.Weights, smoothness);
            }
            else
            {
                prepared.Smooth(y, smoothness, fitted);
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw Failure(exception);
        }

        if (prepared is null)
        {
            RequireOnePerPoint(returned, "values").CopyTo(fitted);
        }

        RequireFiniteOutput(fitted, "value", smoothness);
        points.PoolTies(fitted);
    }

    public double[] Differentiate(ReadOnlySpan<double> y, double smoothness)
    {
        RequireFiniteInput(y);
        double[] slopes;
        try
        {
            slopes = ((IDifferentiableSmoother)plugin).Differentiate(points.X, y, points.Weights, smoothness);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw Failure(exception);
        }

        RequireFiniteOutput(RequireOnePerPoint(slopes, "slopes"), "slope", smoothness);
        points.PoolTies(slopes);
        return slopes;
    }

    /// <summary>The plugin's own standard errors, or an empty array if it gives none.</summary>
    public double[] StandardErrors(ReadOnlySpan<double> y, double smoothness)
    {
        double[] errors;
        try
        {
            errors = (plugin as IStandardErrorSmoother)?.StandardErrors(points.X, y, points.Weights, smoothness) ?? [];
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw Failure(exception);
        }

        if (errors.Length == 0)
        {
            return errors;
        }

        RequireFiniteOutput(RequireOnePerPoint(errors, "standard errors"), "standard error", smoothness);
        if (Array.FindIndex(errors, error => error < 0) is int i and >= 0)
        {
            throw new ModelException(Invariant(
                $"smoother '{name}' returned a negative standard error, {errors[i]:G6}, at x = {points.X[i]:G6}."));
        }

        points.PoolTies(errors);
        return errors;
    }

    /// <summary>The degrees of freedom, if the plugin knows them.</summary>
    public double? Trace(double smoothness)
    {
        double? trace;
        try
        {
            trace = (prepared as ILinearSmoother)?.DegreesOfFreedom(smoothness);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw Failure(exception);
        }

        return trace is null or (>= 0 and < double.PositiveInfinity) ? trace : throw new ModelException(
            Invariant($"smoother '{name}' gave {trace} degrees of freedom at smoothness {smoothness}."));
    }

    /// <summary>The smoothness in the plugin's own terms, if it has any.</summary>
    public SmoothingParameter? Parameter(ReadOnlySpan<double> y, double smoothness)
    {
        try
        {
            return (prepared as IParameterizedSmoother)?.Parameter(y, smoothness);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw Failure(exception);
        }
    }

    private double[] RequireOnePerPoint(double[]? values, string what) =>
        values?.Length == points.Count ? values : throw new ModelException(
            $"smoother '{name}' returned {values?.Length ?? 0} {what} for {points.Count} points. "
            + "It must return one for each x, tied ones included.");

    private void RequireFiniteInput(ReadOnlySpan<double> y)
    {
        if (Finite.IndexOfFault(y) is int i and >= 0)
        {
            throw new ModelException(
                Invariant($"the fit broke down: it asked '{name}' to smooth y = {y[i]} at x = {points.X[i]:G6}."));
        }
    }

    private void RequireFiniteOutput(ReadOnlySpan<double> values, string what, double smoothness)
    {
        if (Finite.IndexOfFault(values) is int i and >= 0)
        {
            throw new ModelException(
                Invariant($"smoother '{name}' returned {values[i]} as the {what} at x = {points.X[i]:G6} ")
                + Invariant($"(point {i + 1} of {points.Count}, smoothness {smoothness}). ")
                + "Look for 0/0 at tied x or in a gap; `modelhost plugins check` tries both.");
        }
    }

    private ModelException Failure(Exception cause) => new(
        cause is ModelException
            ? $"smoother '{name}': {cause.Message}"
            : $"smoother '{name}' {ExceptionText.Threw(cause)}",
        cause);
}
