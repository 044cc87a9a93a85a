using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ArmController.Simulator;

/// <summary>IL uses one opcode for every kind of number. This follows the evaluation stack to find where the numbers are floats.</summary>
internal static class FloatOperands
{
    /// <summary>The instructions that find a float on top of the stack, with its size in bytes. The body's macros must be expanded.</summary>
    public static Dictionary<Instruction, int> Find(MethodBody body)
    {
        var found = new Dictionary<Instruction, int>();
        var atTarget = new Dictionary<Instruction, int[]>();
        foreach (ExceptionHandler handler in body.ExceptionHandlers.Where(h => h.HandlerType is ExceptionHandlerType.Catch or ExceptionHandlerType.Filter))
        {
            atTarget[handler.HandlerStart] = atTarget[handler.FilterStart ?? handler.HandlerStart] = [0];
        }

        // The standard promises that one forward pass is enough.
        List<int> stack = [];
        foreach (Instruction instruction in body.Instructions)
        {
            if (atTarget.TryGetValue(instruction, out int[]? saved)) stack = [.. saved];
            if (stack.Count > 0 && stack[^1] > 0) found[instruction] = stack[^1];

            int pops = Pops(instruction, stack.Count), widest = stack.TakeLast(pops).DefaultIfEmpty().Max();
            stack.RemoveRange(stack.Count - pops, pops);
            stack.AddRange(Pushes(instruction, widest));

            foreach (Instruction target in Targets(instruction)) atTarget[target] = [.. stack];
            if (instruction.OpCode.FlowControl is FlowControl.Branch or FlowControl.Return or FlowControl.Throw) stack.Clear();
        }

        return found;
    }

    public static Instruction[] Targets(Instruction instruction) => instruction.Operand switch { Instruction one => [one], Instruction[] many => many, _ => [] };

    private static int SizeOf(TypeReference type) => type.MetadataType switch { MetadataType.Single => 4, MetadataType.Double => 8, _ => 0 };

    private static int Pops(Instruction instruction, int depth) => instruction.OpCode.StackBehaviourPop switch
    {
        StackBehaviour.Pop0 => 0,
        StackBehaviour.Varpop when instruction.Operand is MethodReference method =>
            method.Parameters.Count + (method.HasThis && instruction.OpCode.Code != Code.Newobj ? 1 : 0),
        StackBehaviour.Varpop or StackBehaviour.PopAll => depth,

        // The others are named after what they take, like Popref_popi_popr4.
        var named => named.ToString().Split('_').Length,
    };

    private static int[] Pushes(Instruction instruction, int widest) => instruction.OpCode.StackBehaviourPush switch
    {
        StackBehaviour.Push0 => [],
        StackBehaviour.Pushr4 => [4],
        StackBehaviour.Pushr8 => [8],
        StackBehaviour.Push1_push1 => [widest, widest],
        StackBehaviour.Varpush when instruction.Operand is MethodReference method => method.ReturnType.MetadataType == MetadataType.Void ? [] : [SizeOf(method.ReturnType)],
        StackBehaviour.Push1 => instruction.Operand switch
        {
            VariableReference local => [SizeOf(local.VariableType)],
            ParameterReference parameter => [SizeOf(parameter.ParameterType)],
            FieldReference field => [SizeOf(field.FieldType)],
            TypeReference type => [SizeOf(type)],
            _ => [widest],
        },
        _ => [0],
    };
}
