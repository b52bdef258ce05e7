using System.Diagnostics;
using System.Reflection;

namespace ModelHost.Plugins;

/// <summary>Describes what a plugin threw.</summary>
internal static class ExceptionText
{
    public static string Threw(Exception fault)
    {
        Exception cause = fault.GetBaseException();
        return $"threw {cause.GetType().Name}: {cause.Message.Trim()}{SourceOf(cause)}";
    }

    /// <summary>The innermost method of an outside plugin, with its file and line if its symbols are at hand.</summary>
    public static string SourceOf(Exception fault)
    {
        StackFrame[] outside = [.. new StackTrace(fault, fNeedFileInfo: true).GetFrames().Where(IsOutside)];
        return (Array.Find(outside, frame => frame.GetFileName() is not null) ?? outside.FirstOrDefault()) is { } found
            ? $" (in {NameOf(found.GetMethod()!)}{LineOf(found)})"
            : "";
    }

    private static bool IsOutside(StackFrame frame) =>
        frame.GetMethod()?.DeclaringType?.Assembly.GetName().Name?.Split('.')[0]
            is not (null or nameof(System) or nameof(Microsoft) or nameof(MathNet) or nameof(ModelHost));

    // The compiler calls a lambda in Fit <Fit>b__0, in a class of its own making. An iterator's class is <Fit>d__0.
    private static string NameOf(MethodBase method)
    {
        (Type type, string name) = (method.DeclaringType!, method.Name);
        for (; type.Name.StartsWith('<') && type.DeclaringType is { } outer; type = outer)
        {
            name = name.StartsWith('<') ? name : type.Name;
        }

        return $"{type.Name}.{name.TrimStart('<').Split('>')[0]}";
    }

    // Messages go into tables, which must not depend on the folder. Optimised code has one exit for all the range
    // checks of a method, and the runtime places that at the method's start.
    private static string LineOf(StackFrame frame)
    {
        if (frame.GetFileName() is not { } path)
        {
            return "";
        }

        bool isOptimised = frame.GetMethod()!.Module.Assembly.GetCustomAttribute<DebuggableAttribute>()
            is not { IsJITOptimizerDisabled: true };
        string doubt = isOptimised && frame.GetILOffset() == 0 ? " or below" : "";
        return $", {path.Split('/', '\\')[^1]}:{frame.GetFileLineNumber()}{doubt}";
    }
}
