namespace ModelHost.Data;

/// <summary>One way in which a file departs from a single table with a row for each time.</summary>
internal interface ILayout
{
    /// <summary>The draft with this departure undone, or null if it has none.</summary>
    TableDraft? Undo(TableDraft draft, ReadContext context);
}
