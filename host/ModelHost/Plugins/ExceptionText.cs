using System.Diagnostics;

namespace ModelHost.Plugins;

/// <summary>Describes what a plugin threw.</summary>
internal static class ExceptionText
{
    public static string Threw(Exception fault)
    {
        Exception cause = fault.GetBaseException();
        return $"threw {cause.GetType().Name}: {cause.Message.Trim()}{SourceOf(cause)}";
    }

    /// <summary>The innermost method of an outside plugin. In optimised code its line is often the wrong one.</summary>
    public static string SourceOf(Exception fault) => new StackTrace(fault).GetFrames()
        .Select(frame => frame.GetMethod())
        .Where(method => method?.DeclaringType is { } type
            && type.Assembly.GetName().Name?.Split('.')[0] is not (nameof(System) or nameof(ModelHost)))
        .Select(method => $" (in {method!.DeclaringType!.Name}.{method.Name})")
        .FirstOrDefault("");
}
