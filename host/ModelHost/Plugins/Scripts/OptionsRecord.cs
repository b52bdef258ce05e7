using System.ComponentModel;
using System.Reflection;
using System.Reflection.Emit;

namespace ModelHost.Plugins.Scripts;

/// <summary>
/// Makes an options record at run time, so that a script's options are bound, listed, expanded, saved and put in the
/// schema by the same code as those of a C# plugin.
/// </summary>
internal static class OptionsRecord
{
    private const string Name = "ScriptOptions", Defaults = "defaults";
    private const MethodAttributes Accessor = MethodAttributes.Public | MethodAttributes.SpecialName;
    private const MethodAttributes Overriding =
        MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig;

    private const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Instance;

    public static Type Define(IReadOnlyList<(string Name, Type Type, object? Default)> options, string description)
    {
        TypeBuilder record = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(Name), AssemblyBuilderAccess.Run)
            .DefineDynamicModule(Name)
            .DefineType(Name, TypeAttributes.Public | TypeAttributes.Sealed, typeof(PluginOptions));
        FieldBuilder defaults = record.DefineField(
            Defaults, typeof(object[]), FieldAttributes.Public | FieldAttributes.Static);
        FieldBuilder[] fields = [.. options.Select(one => DefineProperty(record, one.Name, one.Type, description))];
        DefineConstructor(record, fields, defaults);
        DefineClone(record);
        DefineEquals(record, fields);

        Type type = record.CreateType();
        type.GetField(Defaults)!.SetValue(null, options.Select(option => option.Default).ToArray());
        return type;
    }

    // [Description(description)] public T Name { get; set; }
    private static FieldBuilder DefineProperty(TypeBuilder record, string name, Type type, string description)
    {
        FieldBuilder field = record.DefineField($"<{name}>", type, FieldAttributes.Private);
        MethodBuilder getter = record.DefineMethod($"get_{name}", Accessor, type, []);
        ILGenerator code = getter.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldfld, field);
        code.Emit(OpCodes.Ret);

        MethodBuilder setter = record.DefineMethod($"set_{name}", Accessor, typeof(void), [type]);
        code = setter.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Stfld, field);
        code.Emit(OpCodes.Ret);

        PropertyBuilder property =
            record.DefineProperty(name, PropertyAttributes.None, CallingConventions.HasThis, type, []);
        property.SetGetMethod(getter);
        property.SetSetMethod(setter);
        property.SetCustomAttribute(new(typeof(DescriptionAttribute).GetConstructor([typeof(string)])!, [description]));
        return field;
    }

    // fields[i] = (T)defaults[i], for each i
    private static void DefineConstructor(TypeBuilder record, FieldBuilder[] fields, FieldBuilder defaults)
    {
        ILGenerator code =
            record.DefineConstructor(MethodAttributes.Public, CallingConventions.Standard, []).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Call, typeof(PluginOptions).GetConstructor(Hidden, [])!);
        foreach ((int index, FieldBuilder field) in fields.Index())
        {
            code.Emit(OpCodes.Ldarg_0);
            code.Emit(OpCodes.Ldsfld, defaults);
            code.Emit(OpCodes.Ldc_I4, index);
            code.Emit(OpCodes.Ldelem_Ref);
            code.Emit(OpCodes.Unbox_Any, field.FieldType);
            code.Emit(OpCodes.Stfld, field);
        }

        code.Emit(OpCodes.Ret);
    }

    // other is ScriptOptions && Equals(fields[i], other.fields[i]), for each i. Work is shared between equal options.
    private static void DefineEquals(TypeBuilder record, FieldBuilder[] fields)
    {
        ILGenerator code = record
            .DefineMethod(nameof(Equals), Overriding, typeof(bool), [typeof(PluginOptions)])
            .GetILGenerator();
        Label unequal = code.DefineLabel();
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Isinst, record);
        code.Emit(OpCodes.Brfalse, unequal);
        foreach (FieldBuilder field in fields)
        {
            foreach (OpCode side in (OpCode[])[OpCodes.Ldarg_0, OpCodes.Ldarg_1])
            {
                code.Emit(side);
                code.Emit(OpCodes.Castclass, record);
                code.Emit(OpCodes.Ldfld, field);
                code.Emit(OpCodes.Box, field.FieldType);
            }

            code.Emit(OpCodes.Call, typeof(object).GetMethod(nameof(Equals), [typeof(object), typeof(object)])!);
            code.Emit(OpCodes.Brfalse, unequal);
        }

        code.Emit(OpCodes.Ldc_I4_1);
        code.Emit(OpCodes.Ret);
        code.MarkLabel(unequal);
        code.Emit(OpCodes.Ldc_I4_0);
        code.Emit(OpCodes.Ret);
    }

    // The method behind `with`, which an abstract record leaves to its heirs.
    private static void DefineClone(TypeBuilder record)
    {
        ILGenerator code = record.DefineMethod("<Clone>$", Overriding, typeof(PluginOptions), []).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Call, typeof(object).GetMethod(nameof(MemberwiseClone), Hidden)!);
        code.Emit(OpCodes.Castclass, typeof(PluginOptions));
        code.Emit(OpCodes.Ret);
    }
}
