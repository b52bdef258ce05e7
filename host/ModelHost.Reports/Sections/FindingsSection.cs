using ModelHost.Reports.Findings;
using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>The answers, in sentences.</summary>
internal static class FindingsSection
{
    public static void Write(Page page, RunResults results)
    {
        var list = new Markup();
        Add("Who wins", Winners.Say(results));
        Add("Best model", [.. BestModel.Say(results), .. Explosions.Say(results)]);
        Add("Is the lead real?", LeadSignificance.Say(results));
        Add("Cleaning", DataFeatures.Say(results));
        Add("Tests of the data", Nonlinearity.Say(results));
        Add("Shape", results.Run.HasManySeries ? UsualTerms.Say(results) : NonlinearShape.Say(results));
        Add("Model checks", ModelChecks.Say(results).Concat(CorrelatedResiduals.Say(results)));
        Add("Problems", Problems.Say(results));

        page.Section("Findings");
        if (!list.IsEmpty)
        {
            page.Add($"<dl>\n{list}</dl>");
        }

        void Add(string question, IEnumerable<Markup> paragraphs)
        {
            var answer = new Markup();
            foreach (Markup paragraph in paragraphs)
            {
                answer.Add($"<p>{paragraph}</p>");
            }

            list.Add(answer.IsEmpty ? answer : $"<dt>{question}</dt>\n<dd>{answer}</dd>\n");
        }
    }
}
