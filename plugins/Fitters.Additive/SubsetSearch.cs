namespace ModelHost.Fitters.Additive;

/// <summary>
/// Finds the subset of each size with the greatest R². Subsets are first screened, each from a neighbour and with one
/// smoothness per term; the few best of each size are then fitted afresh, with the smoothness chosen for them.
/// </summary>
internal sealed class SubsetSearch(TermFit empty, int[] terms, int maxSize, Workers workers)
{
    // Screening misplaces a subset by a rank or two at most, among those that are nearly tied.
    private const int Finalists = 3;

    // The exhaustive search is cut into a part per subset of this many terms.
    private const int SplitTerms = 5;

    /// <summary>The best fit of each size, from 0 up.</summary>
    public IEnumerable<TermFit> BestOfEachSize(bool exhaustive)
    {
        Setting[] settings = ScreeningSettings();
        Shortlist shortlist = exhaustive ? TryAll(settings) : TryStepwise(settings);
        yield return empty;
        for (int size = 1; size <= maxSize; size++)
        {
            List<Subset> finalists = shortlist[size];
            var fits = new TermFit[finalists.Count];
            workers.For(fits.Length, k => fits[k] = empty.Tune(finalists[k].Terms));
            yield return Least(fits);
        }
    }

    // A term that is straight beside all the others may curve when it stands in for one that is left out.
    private Setting[] ScreeningSettings()
    {
        Setting[] settings = [.. empty.Tune(terms).Blocks.Settings];
        workers.For(terms.Length, k =>
        {
            int[] straight =
                Array.FindAll(empty.Regressors.BlocksOf([terms[k]]), j => settings[j].Shape != Shape.Curve);
            IReadOnlyList<Setting> alone = straight.Length > 0 ? empty.Tune([terms[k]]).Blocks.Settings : [];
            Array.ForEach(straight, block => settings[block] = alone[block]);
        });
        return settings;
    }

    private Shortlist TryAll(Setting[] settings)
    {
        void Extend(TermFit fit, int size, int from, Shortlist found)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            found.Offer(fit);
            for (int k = from; k < terms.Length && size < maxSize; k++)
            {
                Extend(fit.Screen(terms[k], settings), size + 1, k + 1, found);
            }
        }

        int split = Math.Min(SplitTerms, terms.Length);
        var parts = new Shortlist[1 << split];
        workers.For(parts.Length, part =>
        {
            int[] first = [.. terms[..split].Where((_, k) => (part >> k & 1) == 1)];
            parts[part] = new Shortlist(maxSize);
            if (first.Length <= maxSize)
            {
                TermFit start = first.Aggregate(empty, (fit, term) => fit.Screen(term, settings));
                Extend(start, first.Length, split, parts[part]);
            }
        });

        var all = new Shortlist(maxSize);
        Array.ForEach(parts, all.Merge);
        return all;
    }

    // Adds the best term, and takes one out again whenever that beats the best subset yet seen of the smaller size.
    private Shortlist TryStepwise(Setting[] settings)
    {
        var found = new Shortlist(maxSize);

        TermFit BestStep(TermFit from, int[] candidates)
        {
            var entries = new Subset[candidates.Length];
            workers.For(entries.Length, k => entries[k] = Subset.Of(from.Screen(candidates[k], settings)));
            Array.ForEach(entries, found.Offer);
            int best = candidates[Array.IndexOf(entries, entries.MinBy(entry => entry.ResidualSumOfSquares))];
            return from.Screen(best, settings);
        }

        for (TermFit fit = empty; fit.Kept.Length < maxSize;)
        {
            fit = BestStep(fit, [.. terms.Except(fit.Kept)]);
            while (fit.Kept.Length > 2)
            {
                Subset record = found[fit.Kept.Length - 1][0];
                TermFit smaller = BestStep(fit, fit.Kept);
                if (found[fit.Kept.Length - 1][0] == record)
                {
                    break;
                }

                fit = smaller;
            }
        }

        return found;
    }

    private static TermFit Least(TermFit[] fits) => fits.MinBy(fit => fit.ResidualSumOfSquares)!;

    private sealed record Subset(int[] Terms, double ResidualSumOfSquares)
    {
        public static Subset Of(TermFit fit) => new(fit.Kept, fit.ResidualSumOfSquares);
    }

    /// <summary>The best few subsets of each size, best first. Of equal ones, the first offered stays ahead.</summary>
    private sealed class Shortlist(int maxSize)
    {
        private readonly List<Subset>[] bySize = [.. Enumerable.Range(0, maxSize + 1).Select(_ => new List<Subset>())];

        public List<Subset> this[int size] => bySize[size];

        public void Offer(TermFit fit) => Offer(Subset.Of(fit));

        public void Offer(Subset entry)
        {
            List<Subset> list = bySize[entry.Terms.Length];
            int place = list.FindLastIndex(other => other.ResidualSumOfSquares <= entry.ResidualSumOfSquares) + 1;
            if (place < Finalists && !list.Exists(other => other.Terms.AsSpan().SequenceEqual(entry.Terms)))
            {
                list.Insert(place, entry);
                if (list.Count > Finalists)
                {
                    list.RemoveAt(Finalists);
                }
            }
        }

        public void Merge(Shortlist other) => Array.ForEach(other.bySize, list => list.ForEach(Offer));
    }
}
