using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace ArmController.Simulator;

/// <summary>Makes each basic block of a module report to <see cref="Tally"/>, and puts checks before the interpreter's traps.</summary>
internal sealed class Instrumenter(ModuleDefinition module)
{
    /// <summary>What these take on the interpreter beyond their own opcodes, in units of one ordinary opcode.</summary>
    public const int CallTime = 5, NativeCallTime = 23, AllocationTime = 18;

    private const string Controller = "ArmController.Firmware.Loop.Controller";

    private readonly Dictionary<string, MethodReference> hooks = [];

    /// <summary>Instruments every method, and returns their names by number.</summary>
    public string[] Run()
    {
        MethodDefinition[] methods = [.. module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)];
        for (int number = 0; number < methods.Length; number++) Instrument(methods[number], number);
        return [.. methods.Select(method => $"{method.DeclaringType.Name}.{method.Name}")];
    }

    private static bool IsCall(Instruction instruction) => instruction.OpCode.FlowControl == FlowControl.Call;

    private static bool IsNativeCall(Instruction instruction) =>
        IsCall(instruction) && instruction.Operand is MethodReference { Name: not ".ctor" } and not MethodDefinition;

    private static bool Allocates(Instruction instruction) => instruction.OpCode.Code is Code.Newobj or Code.Newarr or Code.Box or Code.Ldstr
        || (IsNativeCall(instruction) && ((MethodReference)instruction.Operand).ReturnType.MetadataType is MetadataType.String or MetadataType.Array);

    private static bool MayAllocate(MethodDefinition method) =>
        method.CustomAttributes.Concat(method.DeclaringType.CustomAttributes).Any(a => a.AttributeType.Name == nameof(MayAllocateAttribute));

    private static bool Derives(TypeReference? type, string name) => type is TypeDefinition own && (own.Name == name || Derives(own.BaseType, name));

    private static Instruction Constant(int value) => Instruction.Create(OpCodes.Ldc_I4, value);

    private static List<List<Instruction>> Blocks(MethodBody body)
    {
        HashSet<Instruction> leaders =
        [
            body.Instructions[0],
            .. body.Instructions.SelectMany(FloatOperands.Targets),
            .. body.Instructions.Where(i => i.OpCode.FlowControl is FlowControl.Branch or FlowControl.Cond_Branch or FlowControl.Return or FlowControl.Throw).Select(i => i.Next),
            .. body.ExceptionHandlers.Select(handler => handler.TryStart),
        ];
        List<List<Instruction>> blocks = [];
        foreach (Instruction instruction in body.Instructions)
        {
            if (leaders.Contains(instruction)) blocks.Add([]);
            blocks[^1].Add(instruction);
        }

        return blocks;
    }

    /// <summary>Inserts code so that jumps to the instruction run it too: the instruction moves, and a no-op keeps its place.</summary>
    private static void Prefix(ILProcessor il, Instruction instruction, List<Instruction> code)
    {
        Instruction moved = Instruction.Create(OpCodes.Nop), last = instruction;
        (moved.OpCode, moved.Operand, instruction.OpCode, instruction.Operand) = (instruction.OpCode, instruction.Operand, OpCodes.Nop, null);
        foreach (Instruction next in code.Append(moved))
        {
            il.InsertAfter(last, next);
            last = next;
        }
    }

    private void Instrument(MethodDefinition method, int number)
    {
        MethodBody body = method.Body;
        body.SimplifyMacros();
        ILProcessor il = body.GetILProcessor();
        Dictionary<Instruction, int> floats = FloatOperands.Find(body);
        bool step = method is { DeclaringType.FullName: Controller, Name: "Step" }, slice = method is { DeclaringType.FullName: Controller, Name: "Receive" or "Slice" };
        VariableDefinition single = new(module.TypeSystem.Single), wide = new(module.TypeSystem.Double);
        body.Variables.Add(single);
        body.Variables.Add(wide);

        foreach (List<Instruction> block in Blocks(body))
        {
            List<Instruction> code = Count(block, number);
            foreach (Instruction instruction in block)
            {
                if (floats.TryGetValue(instruction, out int size)) code.AddRange(Check(instruction, size == 4 ? single : wide, number));
                if (instruction.OpCode.Code == Code.Ret && step) code.Add(Hook(nameof(Tally.EndStep)));
                if (instruction.OpCode.Code == Code.Ret && slice) code.AddRange(Instruction.Create(OpCodes.Dup), Hook(nameof(Tally.EndSlice)));
                if (code.Count > 0) Prefix(il, instruction, code);
                code = [];
            }
        }

        List<Instruction> entry = [];
        if (step || slice) entry.Add(Hook(nameof(Tally.BeginSection)));
        if (MayAllocate(method)) entry.Add(Hook(nameof(Tally.EnterRare)));
        if (method.IsVirtual && method.Name is "Work" or "Begin" or "Continue" && (Derives(method.DeclaringType, "Worker") || Derives(method.DeclaringType, "Command")))
        {
            entry.AddRange(Constant(number), Hook(nameof(Tally.EnterWork)));
        }

        Instruction first = body.Instructions[0];
        foreach (Instruction instruction in entry) il.InsertBefore(first, instruction);
    }

    private List<Instruction> Count(List<Instruction> block, int number)
    {
        int calls = block.Count(IsCall), native = block.Count(IsNativeCall), allocations = block.Count(Allocates);
        int time = block.Count + (calls - native) * CallTime + native * NativeCallTime + allocations * AllocationTime;
        List<Instruction> code = [Constant(number), Constant(block.Count), Constant(time), Hook(nameof(Tally.Block))];
        if (calls > 0) code.AddRange(Constant(calls), Hook(nameof(Tally.Call)));
        if (allocations > 0) code.AddRange(Constant(allocations), Hook(nameof(Tally.Allocate)));
        return code;
    }

    /// <summary>Tests for equality are left alone: with NaN they give on the interpreter what they give on the desktop.</summary>
    private Instruction[] Check(Instruction instruction, VariableDefinition spare, int number) => instruction.OpCode.Code switch
    {
        Code.Div or Code.Rem => [Instruction.Create(OpCodes.Dup), Instruction.Create(OpCodes.Conv_R8), Constant(number), Hook(nameof(Tally.CheckDivisor))],
        Code.Conv_I4 => [Instruction.Create(OpCodes.Dup), Instruction.Create(OpCodes.Conv_R8), Constant(number), Hook(nameof(Tally.CheckConversion))],
        Code.Cgt or Code.Cgt_Un or Code.Clt or Code.Clt_Un or Code.Bgt or Code.Bgt_Un or Code.Bge or Code.Bge_Un or Code.Blt or Code.Blt_Un or Code.Ble or Code.Ble_Un =>
        [
            Instruction.Create(OpCodes.Stloc, spare), Instruction.Create(OpCodes.Dup), Instruction.Create(OpCodes.Conv_R8),
            Instruction.Create(OpCodes.Ldloc, spare), Instruction.Create(OpCodes.Conv_R8), Constant(number), Hook(nameof(Tally.CheckComparison)),
            Instruction.Create(OpCodes.Ldloc, spare),
        ],
        _ => [],
    };

    private Instruction Hook(string name)
    {
        if (!hooks.TryGetValue(name, out MethodReference? hook)) hooks[name] = hook = module.ImportReference(typeof(Tally).GetMethod(name));
        return Instruction.Create(OpCodes.Call, hook);
    }
}
