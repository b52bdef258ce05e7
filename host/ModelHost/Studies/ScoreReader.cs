using System.Globalization;
using ModelHost.Documents;
using ModelHost.Plugins;
using ModelHost.Tables;

namespace ModelHost.Studies;

/// <summary>Reads the keys <c>scores</c> and <c>rank-by</c> of a backtest.</summary>
internal sealed class ScoreReader(Binder binder, ChoiceReader choices)
{
    private const int MostScores = 200;

    private readonly List<ScorePlan> scores = [];

    /// <summary>The scores of a program's backtest.</summary>
    /// <exception cref="InputException">Their options are at fault, or two are the same.</exception>
    public static Scoring Read(IEnumerable<IScore> instances, PluginCatalog catalog)
    {
        var place = new Place(nameof(BacktestOptions));
        var binder = new Binder();
        var reader = new ScoreReader(binder, new ChoiceReader(catalog, binder));
        reader.AddStandard(place, levels: []);
        foreach (IScore instance in instances)
        {
            Choice score = new InstanceNode(place, instance).ToChoice(PluginKind.Score, binder);
            reader.Add(score, place);
        }

        binder.ThrowIfFaulty();
        return new Scoring(reader.scores, RankBy: -1, Compared: []);
    }

    /// <param name="backtest">The section.</param>
    /// <param name="place">Where it stands.</param>
    /// <param name="levels">Its further levels, in percent.</param>
    public Scoring Read(BacktestSection backtest, Place place, IReadOnlyList<double> levels)
    {
        AddStandard(place, levels.Where(level => level is > 0 and < 100));
        int[] listed = backtest.Scores is null or ListNode { Items.Count: 0 }
            ? []
            : [.. choices.Read(backtest.Scores, PluginKind.Score).Select(score => Add(score, backtest.Scores.Place))];
        if (listed.Length > MostScores)
        {
            binder.Report(backtest.Scores!.Place, $"there are {listed.Length} scores, and the limit is {MostScores}");
        }

        if (Ranker(backtest.RankBy ?? new ScalarNode(place, ScoreColumns.Mase)) is not int rankBy)
        {
            return Scoring.None;
        }

        int[] compared =
        [
            .. new[] { ScoreColumns.Mae, ScoreColumns.Mse }
                .Concat(listed.Prepend(rankBy).Where(i => scores[i].Ideal is null).Select(i => scores[i].Column))
                .Select(column => Find(ScoreColumns.LossOf(column)))
                .Distinct(),
        ];
        return new Scoring(scores, rankBy, compared);
    }

    private void AddStandard(Place place, IEnumerable<double> levels)
    {
        void AddAs(string column, DocumentNode node) => scores.AddRange(
            choices.Read(node, PluginKind.Score).Select(score => new ScorePlan(column, score, IsNamed: false)));

        foreach (string column in ScoreColumns.Fixed.Except([ScoreColumns.Coverage80, ScoreColumns.Coverage95]))
        {
            AddAs(column, new ScalarNode(place, column));
        }

        foreach (double level in (double[])[80, 95, .. levels])
        {
            AddAs(ForecastFigures.Column(ScoreColumns.Coverage, level), new MapNode(place, [])
                .With("use", new ScalarNode(place, ScoreColumns.Coverage))
                .With("level", new ScalarNode(place, (level / 100).ToString(CultureInfo.InvariantCulture))));
        }
    }

    // To name a score that every backtest has asks for its comparison, and adds no column.
    private int Add(Choice score, Place place)
    {
        string column = score.Settings == "" ? score.Name : $"{score.Name}({score.Settings})";
        int known = Find(column);
        if (known < 0 && column is not ("series" or "model" or "variable" or "step" or "count"))
        {
            scores.Add(new ScorePlan(column, score, IsNamed: true));
            return scores.Count - 1;
        }

        if (known < 0 || scores[known].IsNamed)
        {
            binder.Report(place, $"scores.csv would have two columns named {column}");
        }

        return Math.Max(known, 0);
    }

    private int? Ranker(DocumentNode node)
    {
        int[] meant = node is ScalarNode name ? Listed(name.Text) : [];
        if (meant.Length == 0)
        {
            meant = [.. choices.Read(node, PluginKind.Score).Select(score => FindOrAdd(score, node.Place))];
        }

        if (meant.Length > 1)
        {
            IEnumerable<string> columns = meant.Select(index => $"'{scores[index].Column}'");
            binder.Report(node.Place, $"`rank-by` needs one score. Choose from {string.Join(", ", columns)}");
        }
        else if (meant is [int only] && scores[only].Ideal is not null)
        {
            binder.Report(node.Place, $"{scores[only].Column} is not best when lowest, so it cannot rank");
        }

        return meant is [int index] ? index : null;
    }

    private int FindOrAdd(Choice score, Place place) =>
        scores.FindIndex(one => one.Score.Name == score.Name && Equals(one.Score.Options, score.Options)) is >= 0
        and int known
            ? known
            : Add(score, place);

    // A column, or else the named scores of a plugin.
    private int[] Listed(string name) => Find(name) is >= 0 and int column
        ? [column]
        : [.. scores.Index().Where(one => one.Item.IsNamed && one.Item.Score.Name == name).Select(one => one.Index)];

    private int Find(string column) =>
        scores.FindIndex(score => score.Column.Equals(column, StringComparison.OrdinalIgnoreCase));
}
