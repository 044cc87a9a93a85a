using ArmController.Firmware.Boards;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ArmController.Simulator;

/// <summary>Makes a module that was compiled for the board loadable here: on the desktop's class library, and on the virtual board's types.</summary>
internal sealed class Retargeter(ModuleDefinition module)
{
    private static readonly string Boards = typeof(Board).Namespace!;

    private readonly AssemblyNameReference firmware = AssemblyNameReference.Parse(typeof(Board).Assembly.FullName);

    public void Run()
    {
        var desktop = AssemblyNameReference.Parse("mscorlib, Version=4.0.0.0, Culture=neutral, PublicKeyToken=b77a5c561934e089");
        foreach (AssemblyNameReference library in module.AssemblyReferences)
        {
            (library.Name, library.Version, library.PublicKeyToken) = (desktop.Name, desktop.Version, desktop.PublicKeyToken);
        }

        module.AssemblyReferences.Add(firmware);
        module.EntryPoint = null;
        module.Kind = ModuleKind.Dll;
        module.CustomAttributes.Clear();
        module.Assembly.CustomAttributes.Clear();
        module.Assembly.SecurityDeclarations.Clear();

        TypeDefinition[] replaced = [.. module.Types.Where(type => type.Namespace == Boards || type.Namespace == "ArmController.Firmware.Esp32")];
        foreach (TypeDefinition type in module.GetTypes().Except(replaced)) Retarget(type);
        foreach (TypeDefinition type in replaced) module.Types.Remove(type);
    }

    private void Retarget(TypeDefinition type)
    {
        if (type.BaseType is not null) type.BaseType = Map(type.BaseType);
        foreach (FieldDefinition field in type.Fields) field.FieldType = Map(field.FieldType);
        foreach (PropertyDefinition property in type.Properties) property.PropertyType = Map(property.PropertyType);
        foreach (MethodDefinition method in type.Methods)
        {
            method.ReturnType = Map(method.ReturnType);
            foreach (ParameterDefinition parameter in method.Parameters) parameter.ParameterType = Map(parameter.ParameterType);
            if (!method.HasBody) continue;
            foreach (VariableDefinition local in method.Body.Variables) local.VariableType = Map(local.VariableType);
            foreach (Instruction instruction in method.Body.Instructions) instruction.Operand = MapOperand(instruction.Operand);
        }
    }

    private object? MapOperand(object? operand)
    {
        switch (operand)
        {
            case TypeReference type:
                return Map(type);
            case FieldDefinition field when field.DeclaringType.Namespace == Boards:
                return new FieldReference(field.Name, Map(field.FieldType), Map(field.DeclaringType));
            case MethodDefinition method when method.DeclaringType.Namespace == Boards:
                var reference = new MethodReference(method.Name, Map(method.ReturnType), Map(method.DeclaringType)) { HasThis = method.HasThis };
                foreach (ParameterDefinition parameter in method.Parameters) reference.Parameters.Add(new ParameterDefinition(Map(parameter.ParameterType)));
                return reference;
            case MethodReference { DeclaringType.FullName: "System.Math" } function:
                return module.ImportReference(typeof(BoardMath).GetMethod(function.Name) ?? throw new MissingMethodException(nameof(BoardMath), function.Name));
            default:
                return operand;
        }
    }

    private TypeReference Map(TypeReference type) => type switch
    {
        ArrayType array => new ArrayType(Map(array.ElementType)),
        ByReferenceType reference => new ByReferenceType(Map(reference.ElementType)),
        TypeDefinition own when own.Namespace == Boards => new TypeReference(Boards, own.Name, module, firmware, own.IsValueType),
        _ => type,
    };
}
