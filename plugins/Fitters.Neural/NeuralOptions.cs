using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.Neural;

public sealed record NeuralOptions : PluginOptions
{
    [Description("The number of hidden units.")]
    [Range(1, 100)]
    public int Hidden { get; init; } = 4;

    [Description("The penalty on the squared weights, in units of the noise's variance. More gives a straighter fit.")]
    [Range(1e-6, 1e6)]
    public double Decay { get; init; } = 1;

    [Description("How many networks to train from random weights, and average.")]
    [Range(1, 1000)]
    public int Starts { get; init; } = 10;

    [Description("The steps of training for each network.")]
    [Range(1, 100_000)]
    public int Steps { get; init; } = 100;
}
