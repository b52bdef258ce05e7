namespace ModelHost.Tests;

public sealed class SpellingTests
{
    private static readonly string[] Names = ["sin", "run", "pspline", "horizon", "local-linear", "--set", "--threads"];

    [Theory]
    [InlineData("psline", "pspline")]
    [InlineData("rnu", "run")]
    [InlineData("Horizons", "horizon")]
    [InlineData("local", "local-linear")]
    [InlineData("-thraeds", "--threads")]
    [InlineData("if", "")]
    [InlineData("--quiet", "")]
    [InlineData("loess", "")]
    public void A_name_is_suggested_only_when_it_is_close(string typed, string meant) =>
        Assert.Equal(meant, Spelling.Nearest(typed, Names) ?? "");

    [Fact]
    public void Otherwise_the_choices_are_listed_in_their_own_order() => Assert.Equal(
        "unknown key 'loess'. Choose from: sin, run, pspline.", Spelling.Unknown("key", "loess", Names[..3]));
}
