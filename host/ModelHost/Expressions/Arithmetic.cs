using System.Diagnostics;

namespace ModelHost.Expressions;

/// <summary>What each operator does to numbers. A NaN operand always gives NaN, so that no fault is hidden.</summary>
internal static class Arithmetic
{
    public static double Apply(Operator operation, double a, double b) => operation switch
    {
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Multiply => a * b,
        Operator.Divide => a / b,
        _ when double.IsNaN(a) || double.IsNaN(b) => double.NaN,
        Operator.Power => b == 2 ? a * a : Math.Pow(a, b),
        Operator.Negate => -a,
        Operator.Less => Truth(a < b),
        Operator.LessOrEqual => Truth(a <= b),
        Operator.Greater => Truth(a > b),
        Operator.GreaterOrEqual => Truth(a >= b),
        Operator.Equal => Truth(a == b),
        Operator.NotEqual => Truth(a != b),
        Operator.And => Truth(a != 0 && b != 0),
        Operator.Or => Truth(a != 0 || b != 0),
        Operator.Not => Truth(a == 0),
        Operator.Abs => Math.Abs(a),
        Operator.Exp => Math.Exp(a),
        Operator.Log => Math.Log(a),
        Operator.Sqrt => Math.Sqrt(a),
        Operator.Sin => Math.Sin(a),
        Operator.Cos => Math.Cos(a),
        Operator.Tanh => Math.Tanh(a),
        Operator.Sign => Math.Sign(a),
        Operator.Floor => Math.Floor(a),
        Operator.Min => Math.Min(a, b),
        Operator.Max => Math.Max(a, b),
        Operator.Linear => a,
        _ => throw new UnreachableException(),
    };

    /// <summary><c>if(c, a, b)</c>. The other value may be NaN, as in <c>if(x > 0, log(x), 0)</c>.</summary>
    public static double Choose(double condition, double then, double otherwise) =>
        double.IsNaN(condition) ? double.NaN : condition != 0 ? then : otherwise;

    public static bool IsDraw(Operator operation) => operation is >= Operator.Normal and <= Operator.Bernoulli;

    public static bool IsComparison(Operator operation) => operation is >= Operator.Less and <= Operator.NotEqual;

    private static double Truth(bool condition) => condition ? 1 : 0;
}
