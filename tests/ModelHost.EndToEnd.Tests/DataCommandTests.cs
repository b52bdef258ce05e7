namespace ModelHost.EndToEnd.Tests;

public sealed class DataCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public DataCommandTests() => folder.Write("flow.csv", "Datum;Abfluss\n01.03.2024;3,5\n01.02.2024;\n01.01.2024;1,5");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_table_goes_to_standard_output_and_the_guesses_to_standard_error()
    {
        ToolResult result = folder.Run("data", "--date-format", "dmy", "--interpolate", "flow.csv").Expect(0);

        Assert.Equal("time,Abfluss\n2024-01,1.5\n2024-02,2.5\n2024-03,3.5\n", result.Output);
        Assert.Contains("(`delimiter: semicolon`)", result.Errors);
        Assert.Contains("warning: the rows were not oldest first", result.Errors);
    }

    [Fact]
    public void A_fault_names_the_line_or_the_flag()
    {
        Assert.StartsWith("flow.csv:2: '01.03.2024'", folder.Run("data", "flow.csv").Expect(2).Errors);
        Assert.StartsWith("--time: unknown column", folder.Run("data", "flow.csv", "--time", "Datun").Expect(2).Errors);
    }

    [Theory]
    [InlineData("a,b,year,y\nA,x,1990,5\nA,z,1990,7", "--series", "a,b", "time,series,y\n1990,A/x,5\n1990,A/z,7\n")]
    [InlineData("land,2019,2020\nA,5,3", "--layout", "columns", "time,series,value\n2019,A,5\n2020,A,3\n")]
    [InlineData("H1,5,3\nH2,7", "--layout", "rows", "time,series,value\n1,H1,5\n2,H1,3\n1,H2,7\n")]
    public void Flags_name_several_keys_and_the_layout(string text, string flag, string value, string expected)
    {
        folder.Write("table.csv", text);

        Assert.Equal(expected, folder.Run("data", "table.csv", flag, value).Expect(0).Output);
    }
}
