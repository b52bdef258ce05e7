using System.Globalization;

namespace ModelHost.Tables;

/// <summary>A mean and its standard error as text: the error to two digits, and the mean to the same place.</summary>
/// <param name="Mean">The mean, less any power of ten.</param>
/// <param name="Error">The error likewise; empty if there is none.</param>
/// <param name="Exponent">The power of ten that multiplies both, where plain digits would be many.</param>
internal sealed record RoundedEstimate(string Mean, string Error, int Exponent)
{
    private const int MostDecimals = 7, MostDigits = 7;

    public static RoundedEstimate Of(double mean, double? error)
    {
        // An error far below the mean's last digits is rounding noise.
        double spread = error > 1e-10 * Math.Abs(mean) ? error.Value : 0;
        int place = spread > 0 ? Magnitude(spread) - 1
            : double.IsInteger(mean) && Math.Abs(mean) < 1000 ? 0
            : Magnitude(mean) - 2;
        return Round(mean, error is null ? null : spread, place);
    }

    /// <summary>A figure with no error, to the place at which <paramref name="like"/> has four digits.</summary>
    public static RoundedEstimate Like(double value, double like) =>
        Round(value, error: null, like == 0 ? -3 : Math.Min(0, Magnitude(like) - 3));

    /// <summary>The mean or the error with its power of ten, as a program reads it.</summary>
    public string Whole(string digits) =>
        Exponent == 0 || digits == "" ? digits : FormattableString.Invariant($"{digits}e{Exponent}");

    /// <summary>"0.0213 (0.0012)".</summary>
    public override string ToString() => Whole(Mean) + (Error == "" ? "" : $" ({Whole(Error)})");

    private static RoundedEstimate Round(double mean, double? error, int place)
    {
        double spread = error ?? 0, largest = Math.Max(Math.Abs(mean), spread);
        int exponent =
            largest > 0 && (place < -MostDecimals || Magnitude(largest) >= MostDigits) ? Magnitude(largest) : 0;
        place = error is null && exponent != 0 ? Math.Max(place, exponent - 3) : place;
        string Spell(double value)
        {
            // Adding zero turns -0 into 0.
            double rounded = Math.Round(value / Math.Pow(10, place)) * Math.Pow(10, place - exponent) + 0.0;
            return rounded.ToString($"F{Math.Max(0, exponent - place)}", CultureInfo.InvariantCulture);
        }

        return new RoundedEstimate(Spell(mean), error is null ? "" : Spell(spread), exponent);
    }

    // The power of ten of the leading digit, once the number is rounded to two.
    private static int Magnitude(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value) / 0.995));
}
