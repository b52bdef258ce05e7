using System.Text.Json;
using ModelHost.Plugins;

namespace ModelHost.Saving;

/// <summary>
/// Puts what a saved model trips over down to its file. The host cannot check a predictor's parts against each other,
/// so some damage shows only when the model is used.
/// </summary>
internal sealed class SavedModelDamage(string path)
{
    /// <summary>Uses the model. Faults that explain themselves pass, and so do those of an outside plugin.</summary>
    /// <exception cref="InputException">The model is damaged.</exception>
    public T Guard<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception fault) when (IsUnexplained(fault.GetBaseException()) && !IsFromOutsidePlugin(fault))
        {
            throw Refusal("its parts do not fit together");
        }
    }

    /// <summary>Explains what reading the file threw, be it in the host or in a plugin's Load.</summary>
    public InputException Explain(Exception fault) => (fault is ModelException ? fault.InnerException : fault) switch
    {
        InvalidDataException invalid => Refusal(invalid.Message),
        JsonException { Path: { } part } => Refusal($"{part} is missing or of the wrong kind"),
        JsonException { LineNumber: long line } => Refusal($"it is not valid JSON from line {line + 1}"),
        _ when IsFromOutsidePlugin(fault) =>
            new(new Place(path), $"this saved model is damaged, or its plugin is at fault: {fault.Message}"),
        _ => Refusal("a part of it is missing or of the wrong kind"),
    };

    private static bool IsUnexplained(Exception cause) => cause is IndexOutOfRangeException or ArgumentException
        or NullReferenceException or InvalidOperationException or ArithmeticException or KeyNotFoundException
        or InvalidCastException or FormatException or NotSupportedException;

    private static bool IsFromOutsidePlugin(Exception fault) =>
        fault is ModelException && ExceptionText.SourceOf(fault.GetBaseException()) != "";

    private InputException Refusal(string cause) =>
        new(new Place(path), $"this saved model is damaged: {cause}. Run its study again");
}
