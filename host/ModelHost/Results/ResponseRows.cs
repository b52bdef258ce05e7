using ModelHost.Evaluation;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>The rows of responses.csv.</summary>
internal static class ResponseRows
{
    public static IEnumerable<ResponseRow> Of(ForecastingModel model, ImpulseResult result) =>
        from response in result.Responses
        group response by response.Variable into ofTarget
        let key = new RowKey(model.Series.Name, model.Name, ofTarget.Key)
        from response in ofTarget
        select new ResponseRow
        {
            Key = key,
            Shock = response.Shock,
            Size = response.Size,
            State = response.State,
            Step = response.Step,
            Response = response.Response,
            Lo95 = response.Interval95?.From,
            Hi95 = response.Interval95?.To,
            Histories = response.Histories,
            Cumulative = response.IsCumulative,
        };
}
