using System.Reflection;
using System.Text.RegularExpressions;

namespace ModelHost.Reports.Tests;

public sealed class TableTests : IDisposable
{
    private const string Header = "series,model,variable,text,form,step,p_value,chosen,note";

    // Scripts read these columns in this order, so a table may only gain columns after them.
    private static readonly Dictionary<string, string> Released = new()
    {
        ["models"] = "status,message,n,order,df,residual_variance,r2,aic,bic,gcv",
        ["terms"] = "term,form,df,p_linear,weight",
        ["coefficients"] = "regime,term,estimate,std_error",
        ["tests"] = "test,order,delay,statistic,df1,df2,p_value,term,message,hypothesis,subject",
        ["curves"] = "term,x,estimate,std_error,kind,against",
        ["partials"] = "term,x,partial",
        ["subsets"] = "search,size,terms,r2,residual_variance,chosen",
        ["diagnostics"] = "check,verdict,value,detail",
        ["observed"] = "time,value",
        ["fitted"] = "time,actual,fitted,residual",
        ["forecasts"] = "step,time,mean,median,lo80,hi80,lo95,hi95",
        ["backtest"] = "origin,step,time,actual,mean,median,lo80,hi80,lo95,hi95",
        ["scores"] = "step,count,bias,mse,mae,mase,crps,coverage80,coverage95",
        ["comparisons"] = "step,loss,baseline,relative_loss,dm_statistic,dm_p_value,mcs_p_value,count,message",
        ["ranking"] = "rank,criterion,value,relative,count",
        ["summary-scores"] = "step,count,mae,mse,mase,crps,coverage80,coverage95,mean_rank",
        ["summary-terms"] = "term,count,kept,smooth,nonlinear",
        ["summary-tests"] = "test,order,delay,term,hypothesis,count,rejected01,rejected05,rejected10",
        ["summary-coefficients"] = "regime,term,count,mean,sd,mean_std_error",
        ["summary-orders"] = "order,count,share",
    };

    private static readonly Dictionary<string, string[]> Defined = typeof(Row).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Row)))
        .ToDictionary(
            type => type.GetCustomAttribute<TableAttribute>().Name,
            type => ColumnsOf(type).Concat(type == typeof(ScoreRow) ? ScoreColumns.Fixed : []).ToArray());

    private readonly ScratchFolder folder = new();

    private ResultFolder Results => new(folder.Root, CancellationToken.None);

    [Fact]
    public void Every_released_table_keeps_its_columns_in_their_order() =>
        Assert.All(Released, table => Assert.StartsWith($"{table.Value},", $"{string.Join(',', Defined[table.Key])},"));

    [Fact]
    public void The_manual_lists_the_columns_of_every_table_in_their_order()
    {
        string[] manual = File.ReadAllLines(Repository.PathOf("docs/results.md"));

        Assert.All(Defined, table => Assert.Matches(
            string.Join(".*", table.Value.Select(column => $"`{Regex.Escape(column)}`")),
            Assert.Single(manual, line => line.StartsWith($"| `{table.Key}.csv` |", StringComparison.Ordinal))));
    }

    [Fact]
    public void A_class_alone_defines_a_table_with_the_columns_that_a_study_names()
    {
        var rows = new TableWriter<TrialRow>(new TrialRow
        {
            Key = new RowKey("a,b", "=m", "y"),
            Text = "say \"hi\"",
            Form = TermForm.Smooth,
            Step = 3,
            Chosen = true,
            Levels = new OrderedDictionary<string, double?> { ["lo50"] = -0.0, ["above0.5"] = null },
        });

        Assert.Equal(
            $"{Header},lo50,above0.5\n\"a,b\",'=m,y,\"say \"\"hi\"\"\",smooth,3,,true,,0,\n", MadeUpRun.TextOf(rows));
        folder.Write("trial.csv", MadeUpRun.TextOf(rows));
        TrialRow read = Assert.Single(Results.Read<TrialRow>());
        Assert.Equal(MadeUpRun.TextOf(rows), MadeUpRun.TextOf(new TableWriter<TrialRow>(read)));
        Assert.Throws<KeyNotFoundException>(() => read.Levels["lo55"]);
    }

    [Fact]
    public void Any_text_and_figure_read_back_exactly()
    {
        string[] texts = ["", " ", "'", "''a", "=1+1", "-5", "-x", "a\nb", "\"", "\"a\"", "a;b", "\t", "河"];
        var random = new Random(1);
        TrialRow[] rows =
        [
            .. Enumerable.Range(0, 5000).Select(i => new TrialRow
            {
                Key = new RowKey(texts[i % 13], texts[i / 13 % 13], "y"),
                Text = texts[i / 169 % 13],
                PValue = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-320, 308)),
            }),
        ];
        folder.Write("trial.csv", MadeUpRun.TextOf(new TableWriter<TrialRow>(rows)));

        Assert.Equal(
            rows.Select(row => (row.Key, row.Text, row.PValue)),
            Results.Read<TrialRow>().Select(row => (row.Key, row.Text, row.PValue)));
    }

    [Theory]
    [InlineData("series,model,variable,text,form,step,p_valeu,chosen\n", ":1: the header lacks `p_value`")]
    [InlineData("model,text\n", ":1: the header lacks `series,model,variable`")]
    [InlineData(Header + "\n,m,y,t,smooth,1,low,true,\n", ":2: `p_value` cannot be 'low'")]
    [InlineData(Header + "\n,m,y,t,bent,1,0.5,true,\n", ":2: `form` cannot be 'bent'")]
    [InlineData(Header + "\n,m,y,t,smooth,,0.5,true,\n", ":2: `step` cannot be ''")]
    public void A_missing_column_or_a_damaged_cell_is_never_read_as_empty(string text, string message)
    {
        folder.Write("trial.csv", text);

        Assert.Contains(message, Assert.Throws<InvalidDataException>(Results.Read<TrialRow>().ToList).Message);
    }

    [Fact]
    public void Earlier_results_may_lack_a_column_that_was_added_later()
    {
        folder.Write("terms.csv", $"series,model,variable,{Released["terms"]}\n,m,y,y(-1),smooth,2.5,0.01,\n");

        TermRow row = Assert.Single(Results.Read<TermRow>());

        Assert.Equal((TermForm.Smooth, 2.5, 0.01, null), (row.Form, row.Df, row.PLinear, row.Smoothness));
    }

    [Fact]
    public void A_figure_that_is_not_finite_fails_its_model_by_the_name_of_its_column()
    {
        var row = new TrialRow { Key = new RowKey("", "m", "y"), PValue = double.NaN };

        ModelException failure = Assert.Throws<ModelException>(() => new TableWriter<TrialRow>(row));

        Assert.Equal("`p_value` in trial.csv came out as NaN", failure.Message);
    }

    public void Dispose() => folder.Dispose();

    private static string[] ColumnsOf(Type row)
    {
        object writer = Activator.CreateInstance(
            typeof(TableWriter<>).MakeGenericType(row), [Array.CreateInstance(row, 0)]);
        return ((ITableRows)writer).Header.TrimEnd().Split(',')[3..];
    }

    [Table("trial")]
    private sealed class TrialRow : Row
    {
        public string Text { get; init; } = "";

        public TermForm Form { get; init; }

        public int Step { get; init; }

        public double? PValue { get; init; }

        public bool Chosen { get; init; }

        [AddedLater]
        public string Note { get; init; } = "";

        public IReadOnlyDictionary<string, double?> Levels { get; init; } = new Dictionary<string, double?>();
    }
}
