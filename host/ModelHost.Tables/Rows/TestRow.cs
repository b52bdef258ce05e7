using ModelHost.Abstractions;

namespace ModelHost.Tables;

/// <summary>A result of a test. One that could not be run has no figures, and a message that says why.</summary>
[Table("tests")]
internal sealed class TestRow : Row, ITestRow
{
    public const string OptionSeparator = "; ";

    public required string Test { get; init; }

    public int? Order { get; init; }

    public int? Delay { get; init; }

    public double? Statistic { get; init; }

    public double? Df1 { get; init; }

    public double? Df2 { get; init; }

    public double? PValue { get; init; }

    public string Term { get; init; } = "";

    public string Message { get; init; } = "";

    /// <summary>The null hypothesis, as the test declares it.</summary>
    public string Hypothesis { get; init; } = "";

    public required TestSubjectKind Subject { get; init; }

    /// <summary>The p-value that allows for a changing variance, outliers and the season.</summary>
    [AddedLater]
    public double? PRobust { get; init; }

    /// <summary>The options that tell it from the study's other variants of the test.</summary>
    [AddedLater]
    public string Options { get; init; } = "";

    public bool IsOfLinearity => Hypothesis == TestResult.Linearity;

    /// <summary>The p-value to conclude from: the robust one, where there is one.</summary>
    public double? Evidence => PRobust ?? PValue;

    public static TestRow Of(RowKey key, TestResult test, TestSubjectKind subject, string options) => new()
    {
        Key = key,
        Test = test.Test,
        Order = test.Order,
        Delay = test.Delay,
        Statistic = test.Statistic,
        Df1 = test.Df1,
        Df2 = test.Df2,
        PValue = test.PValue,
        Term = test.Term ?? "",
        Message = test.Message ?? "",
        Hypothesis = test.Hypothesis ?? "",
        Subject = subject,
        PRobust = test.RobustPValue,
        Options = options,
    };
}

/// <summary>What a test examines: the data, a model's residuals, the form of its fit, or its forecasts.</summary>
internal enum TestSubjectKind
{
    Data,
    Residuals,
    Fit,
    Backtest,
}

/// <summary>The columns that say which test a row is of, for one series or for many.</summary>
internal interface ITestRow : IRow
{
    string Test { get; }

    int? Order { get; }

    int? Delay { get; }

    string Term { get; }

    string Hypothesis { get; }

    string Options { get; }
}
