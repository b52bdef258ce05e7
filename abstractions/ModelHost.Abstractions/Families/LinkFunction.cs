namespace ModelHost.Abstractions;

/// <summary>An increasing function from a mean to the linear predictor, which is the sum of a model's terms.</summary>
public abstract class LinkFunction
{
    /// <summary>The logarithm, for a positive mean.</summary>
    public static LinkFunction Log { get; } = new Logarithm();

    /// <summary>The log of the odds, for a probability.</summary>
    public static LinkFunction Logit { get; } = new LogOdds();

    /// <summary>Its name, for messages.</summary>
    public abstract string Name { get; }

    /// <summary>The linear predictor of a mean. It is infinite at a limit of the means, such as 0.</summary>
    public abstract double Predictor(double mean);

    /// <summary>The inverse of <see cref="Predictor"/>. It never quite reaches a limit of the means.</summary>
    public abstract double Mean(double predictor);

    /// <summary>The slope of <see cref="Mean"/>, where it has this value.</summary>
    public abstract double Slope(double mean);

    private sealed class Logarithm : LinkFunction
    {
        // The square of any mean is then a normal number.
        private const double Reach = 350;

        public override string Name => "log";

        public override double Predictor(double mean) => Math.Log(mean);

        public override double Mean(double predictor) => Math.Exp(Math.Clamp(predictor, -Reach, Reach));

        public override double Slope(double mean) => mean;
    }

    private sealed class LogOdds : LinkFunction
    {
        // 1 less any mean then keeps three digits.
        private const double Reach = 30;

        public override string Name => "logit";

        public override double Predictor(double mean) => Math.Log(mean / (1 - mean));

        public override double Mean(double predictor) => 1 / (1 + Math.Exp(-Math.Clamp(predictor, -Reach, Reach)));

        public override double Slope(double mean) => mean * (1 - mean);
    }
}
