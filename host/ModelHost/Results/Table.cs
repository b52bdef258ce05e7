namespace ModelHost.Results;

/// <summary>
/// A result table. Scripts read these names and columns, so they may gain but never lose or change one.
/// </summary>
internal sealed record Table(string Name, string Columns)
{
    private const string Distribution = "mean,median,lo80,hi80,lo95,hi95";

    public static Table Models { get; } = new("models", "status,message,n,order,df,residual_variance,r2,aic,bic,gcv");

    public static Table Terms { get; } = new("terms", "term,form,df,p_linear,weight,smoothness,smoothness_name");

    public static Table Coefficients { get; } = new("coefficients", "regime,term,estimate,std_error");

    public static Table Tests { get; } =
        new("tests", "test,order,delay,statistic,df1,df2,p_value,term,message,hypothesis,subject");

    public static Table Curves { get; } = new("curves", "term,x,estimate,std_error,kind,against");

    public static Table Partials { get; } = new("partials", "term,x,partial");

    public static Table Subsets { get; } = new("subsets", "search,size,terms,r2,residual_variance,chosen");

    public static Table Diagnostics { get; } = new("diagnostics", "check,verdict,value,detail");

    public static Table Observed { get; } = new("observed", "time,value");

    public static Table Fitted { get; } = new("fitted", "time,actual,fitted,residual");

    public static Table Forecasts { get; } = new("forecasts", $"step,time,{Distribution}");

    public static Table Backtest { get; } = new("backtest", $"origin,step,time,actual,{Distribution}");

    public static Table Scores { get; } = new("scores", "step,count,bias,mse,mae,mase,crps,coverage80,coverage95");

    public static Table Comparisons { get; } =
        new("comparisons", "step,loss,baseline,relative_loss,dm_statistic,dm_p_value,mcs_p_value,count,message");

    public static Table Ranking { get; } = new("ranking", "rank,criterion,value,relative,count");

    public static Table ScoreSummary { get; } =
        new("summary-scores", "step,count,mae,mse,mase,crps,coverage80,coverage95,mean_rank");

    public static Table TermSummary { get; } = new("summary-terms", "term,count,kept,smooth,nonlinear");

    public static Table TestSummary { get; } =
        new("summary-tests", "test,order,delay,term,hypothesis,count,rejected01,rejected05,rejected10");

    public static Table CoefficientSummary { get; } =
        new("summary-coefficients", "regime,term,count,mean,sd,mean_std_error");

    public static Table OrderSummary { get; } = new("summary-orders", "order,count,share");

    public string FileName => $"{Name}.csv";

    public string Header => $"series,model,variable,{Columns}\n";
}
