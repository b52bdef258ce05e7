using ModelHost.Plugins;

namespace ModelHost.Conformance;

/// <summary>A property, and a trial that throws a <see cref="ModelException"/> if the plugin lacks it.</summary>
internal sealed record Check(string Property, Action Trial, Verdict Otherwise = Verdict.Failed);

/// <summary>The checks for one kind of plugin. Those that all kinds share see it as a function of arrays.</summary>
internal abstract class Suite
{
    private const int Threads = 4;
    private const int Rounds = 3;

    /// <summary>The checks of this kind alone.</summary>
    protected abstract IEnumerable<Check> Checks { get; }

    public IReadOnlyList<CheckResult> Run()
    {
        // Whatever breaks on ordinary input would break in every other check too.
        CheckResult first = Try(new Check("works on ordinary input", () => Compute(Input(1))));
        Check[] shared =
        [
            new("repeatable", Repeatable),
            new("leaves its input alone", LeavesInputAlone),
            new("safe in parallel", SafeInParallel),
        ];
        return first.Verdict == Verdict.Failed ? [first] : [first, .. shared.Concat(Checks).Select(Try)];
    }

    /// <summary>Fresh copies of an ordinary input, which differs from seed to seed.</summary>
    protected abstract double[][] Input(int seed);

    /// <summary>Runs the plugin, holds its output to the contract, and lists the figures in it.</summary>
    protected abstract double[] Compute(double[][] input, Workers workers);

    protected double[] Compute(params double[][] input) => Compute(input, Workers.Serial);

    /// <summary>Runs a trial on awkward data, which the plugin may refuse so long as it says why.</summary>
    protected static void MayRefuse(Func<Action> callPlugin)
    {
        Action verify;
        try
        {
            verify = callPlugin();
        }
        catch (ModelException)
        {
            return;
        }

        verify();
    }

    private static CheckResult Try(Check check)
    {
        try
        {
            check.Trial();
            return new CheckResult(check.Property, Verdict.Passed, "");
        }
        catch (Exception fault)
        {
            string cause = fault is ModelException ? fault.Message : $"threw {fault.GetType().Name}: {fault.Message}";
            return new CheckResult(
                check.Property, check.Otherwise, cause + ExceptionText.SourceOf(fault.GetBaseException()));
        }
    }

    private void Repeatable()
    {
        double[] first = Compute(Input(1));
        Compute(Input(2));
        Expect.Close(
            first, Compute(Input(1)), 0, "a second call differed. Keep no state, and draw only from the host's Random");
    }

    private void LeavesInputAlone()
    {
        double[][] given = Input(1);
        Compute(given);
        foreach ((double[] before, double[] after) in Input(1).Zip(given))
        {
            Expect.Close(before, after, 0, "the input was changed. Work on a copy");
        }
    }

    private void SafeInParallel()
    {
        const string Cause = "calls at the same time gave other figures. Keep no buffer in a field";
        double[][] alone = [.. Enumerable.Range(0, Threads).Select(seed => Compute(Input(seed)))];
        using var start = new Barrier(Threads);
        void Race(int seed)
        {
            double[][] input = Input(seed);
            start.SignalAndWait();
            for (int round = 0; round < Rounds; round++)
            {
                Expect.Close(alone[seed], Compute(input, new Workers(2, CancellationToken.None)), 0, Cause);
            }
        }

        Task.WhenAll(Enumerable.Range(0, Threads).Select(seed => Task.Factory.StartNew(
                () => Race(seed), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)))
            .GetAwaiter()
            .GetResult();
    }
}
