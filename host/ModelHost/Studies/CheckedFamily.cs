using static System.FormattableString;

namespace ModelHost.Studies;

/// <summary>A model's family. Whatever it throws names the plugin, and so does a figure that is NaN.</summary>
internal sealed class CheckedFamily(Choice choice) : IFamily
{
    public Choice Choice => choice;

    public LinkFunction Link => field ??= choice.Call((IFamily family) => family.Link);

    public bool IsDiscrete => choice.Call((IFamily family) => family.IsDiscrete);

    public string Support => choice.Call((IFamily family) => family.Support);

    public FamilyParameter? Parameter => choice.Call((IFamily family) => Tuple.Create(family.Parameter)).Item1 switch
    {
        { Range.From: not > 0 } or { Range.To: not < double.PositiveInfinity } =>
            throw new ModelException($"{choice.Plugin} must give its parameter a positive, finite range"),
        var parameter => parameter,
    };

    private IFamily Plugin => field ??= choice.Instance<IFamily>();

    public bool Allows(double value) => choice.Call((IFamily family) => family.Allows(value));

    public string LagTerm(string lag) => choice.Call((IFamily family) => family.LagTerm(lag));

    public double Variance(double mean, double parameter) => Figure(Function.Variance, 0, mean, parameter);

    public double LogLikelihood(double value, double mean, double parameter) =>
        Figure(Function.LogLikelihood, value, mean, parameter);

    public double Cumulative(double value, double mean, double parameter) =>
        Figure(Function.Cumulative, value, mean, parameter);

    public double Quantile(double probability, double mean, double parameter) =>
        Figure(Function.Quantile, probability, mean, parameter);

    public string? Misfit(ReadOnlySpan<double> values, ReadOnlySpan<double> means)
    {
        (double[] own, double[] fitted) = (values.ToArray(), means.ToArray());
        return choice.Call((IFamily family) => Tuple.Create(family.Misfit(own, fitted))).Item1;
    }

    /// <summary>The first row with a target that the family does not allow, and what to say of it.</summary>
    public (int Row, string Message)? FindFault(Frame data)
    {
        for (int target = 0; target < data.TargetCount; target++)
        {
            ReadOnlyMemory<double> values = data[target];
            int row = choice.Call((IFamily family) => FirstRefused(family, values.Span));
            if (row >= 0)
            {
                return (row, Invariant($"{data.Names[target]} is {values.Span[row]} at time ")
                    + $"{data.TimeLabel(data.Start + row)}, and {choice.Plugin} needs {Support}");
            }
        }

        return null;
    }

    private static int FirstRefused(IFamily family, ReadOnlySpan<double> values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]) && !family.Allows(values[row]))
            {
                return row;
            }
        }

        return -1;
    }

    // It is called for every row and path, and so takes no delegate.
    private double Figure(Function function, double first, double mean, double parameter)
    {
        double figure;
        try
        {
            figure = double.IsNaN(mean) ? mean : function switch
            {
                Function.Variance => Plugin.Variance(mean, parameter),
                Function.LogLikelihood => Plugin.LogLikelihood(first, mean, parameter),
                Function.Cumulative => Plugin.Cumulative(first, mean, parameter),
                _ => Plugin.Quantile(first, mean, parameter),
            };
        }
        catch (Exception fault) when (fault is not ModelException)
        {
            throw choice.Failure(fault);
        }

        return !double.IsNaN(figure) || double.IsNaN(mean)
            ? figure
            : throw new ModelException(Invariant($"{choice.Plugin} gave NaN as its {function} for a mean of {mean}"));
    }

    private enum Function
    {
        Variance,
        LogLikelihood,
        Cumulative,
        Quantile,
    }
}
