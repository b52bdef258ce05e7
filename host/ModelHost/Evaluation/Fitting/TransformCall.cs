using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Evaluation;

/// <summary>
/// Runs a chain of transforms within a <see cref="PluginCall"/> if one of them is an outside plugin. The built-in ones
/// neither hang nor crash, and a time limit would cost each of their calls a thread.
/// </summary>
/// <param name="Plugins">The chain's plugins.</param>
/// <param name="Owner">The model that it is run for; empty for the data.</param>
/// <param name="Seconds">The time limit, if there is one.</param>
internal sealed record TransformCall(IEnumerable<Choice> Plugins, string Owner, double? Seconds)
{
    public static TransformCall For(Member member) => new(member.Transforms.Choices, member.Name, member.TimeLimit);

    /// <summary>Estimates a model's transforms, and gives them with the transformed data.</summary>
    public static (TransformChain Chain, Frame Data) Estimate(FitPlan plan, Frame data, int? period, Workers workers) =>
        new TransformCall(plan.Transforms.Select(step => step.Choice), plan.Name, plan.TimeLimit)
            .Run(workers, () => TransformChain.Estimate(plan.Transforms, data, period));

    /// <summary>The same for the study's own transforms.</summary>
    public static (TransformChain Chain, Frame Data) Estimate(
        StudyPlan study, Frame data, int? period, Workers workers) =>
        new TransformCall(study.Transforms.Select(step => step.Choice), Owner: "", study.File.TimeLimit)
            .Run(workers, () => TransformChain.Estimate(study.Transforms, data, period));

    public T Run<T>(Workers workers, Func<T> code) => Plugins.Any(choice => choice.IsOutside)
        ? new PluginCall(TransformChoice.Key, Owner).Run(Seconds, workers, _ => code())
        : code();
}
