using System.Globalization;
using System.Text;

namespace ModelHost.Reports.Tests;

public class ShortestDecimalTests
{
    [Fact]
    public void Numbers_of_every_size_and_length_print_as_the_runtime_prints_them()
    {
        var random = new RandomSource(1);
        for (int i = 0; i < 50_000; i++)
        {
            double number = random.NextNormal() * Math.Pow(10, random.NextIndex(24) - 7);
            string rounded = number.ToString($"E{random.NextIndex(16)}", CultureInfo.InvariantCulture);

            AssertSameAround(number);
            AssertSameAround(double.Parse(rounded, CultureInfo.InvariantCulture));
        }
    }

    [Fact]
    public void So_do_powers_and_numbers_half_way_between_two_decimals()
    {
        for (int power = -60; power <= 60; power++)
        {
            AssertSameAround(Math.Pow(10, power));
            for (int odd = 1; odd < 200; odd += 2)
            {
                AssertSameAround(Math.ScaleB(odd, power));
                AssertSameAround(Math.ScaleB(1 + Math.ScaleB(odd, -20), power));
                AssertSameAround(Math.ScaleB(1, power) + odd / 16.0);
            }
        }

        AssertSameAround(0);
    }

    private static void AssertSameAround(double centre)
    {
        Span<byte> text = stackalloc byte[48];
        foreach (double number in new[] { Math.BitDecrement(centre), centre, Math.BitIncrement(centre) })
        {
            int length = ShortestDecimal.Write(number, text);
            Assert.Equal(number.ToString(CultureInfo.InvariantCulture), Encoding.UTF8.GetString(text[..length]));
        }
    }
}
