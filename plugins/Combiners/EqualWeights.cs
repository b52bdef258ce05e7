namespace ModelHost.Combiners;

[Combiner("equal", "Gives every member the same weight.")]
public sealed class EqualWeights : ICombiner
{
    public Combination Combine(Pool pool) => new([.. pool.Members.Select(_ => 1.0)]);
}
