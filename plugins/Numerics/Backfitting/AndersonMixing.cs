namespace ModelHost.Numerics;

/// <summary>
/// Anderson's (1965) acceleration of backfitting, seen as an iteration x -> g(x). It mixes the last few outputs so as
/// to cancel their defects x - g(x), and so has the iteration's own fixed points.
/// </summary>
internal sealed class AndersonMixing
{
    private readonly Backfitter state;
    private readonly int depth;

    // The latest first. Each has the products of its defect with its own and with those of the steps before it.
    private readonly List<(double[] Output, double[] Defect, double[] Products)> steps = [];
    private double[] input;

    /// <summary>Starts from the present state.</summary>
    public AndersonMixing(Backfitter state)
    {
        this.state = state;
        input = GC.AllocateUninitializedArray<double>(state.PackedLength);
        state.Pack(input);

        // Six steps are enough to remember, and for long series only as many as 320 MB will hold.
        depth = Math.Clamp(20_000_000 / input.Length, 2, 6);
    }

    /// <summary>Takes the state as the output of one more step, and moves it to the best mixture.</summary>
    public void Mix()
    {
        double[] defect = input, output;
        if (steps.Count == depth)
        {
            (output, input, _) = steps[^1];
            steps.RemoveAt(depth - 1);
        }
        else
        {
            output = GC.AllocateUninitializedArray<double>(defect.Length);
            input = GC.AllocateUninitializedArray<double>(defect.Length);
        }

        state.Pack(output);
        Vectors.AddScaled(defect, -1, output);
        steps.Insert(0, (output, defect, new double[steps.Count + 1]));
        for (int k = 0; k < steps.Count; k++)
        {
            steps[0].Products[k] = Vectors.Dot(defect, steps[k].Defect);
        }

        double[] shares = EarlierShares();
        Vectors.Standardize(output, 0, 1 - Vectors.Sum(shares), input);
        for (int k = 0; k < shares.Length; k++)
        {
            Vectors.AddScaled(input, shares[k], steps[k + 1].Output);
        }

        state.Unpack(input);
    }

    // The regression of the latest defect on its differences from the earlier ones, from their products alone.
    private double[] EarlierShares()
    {
        double Product(int later, int earlier) => steps[later].Products[earlier - later];

        int size = steps.Count - 1;
        double[] shares = new double[size], normal = new double[size * size];
        for (int a = 0; a < size; a++)
        {
            shares[a] = Product(0, 0) - Product(0, a + 1);
            for (int b = 0; b <= a; b++)
            {
                normal[a * size + b] = shares[a] - Product(0, b + 1) + Product(b + 1, a + 1);
            }
        }

        Cholesky.Of(normal, size).Solve(shares);
        return shares;
    }
}
