using System.Runtime.InteropServices;
using ArmController.Robots;

namespace ArmController.Simulator;

/// <summary>One MuJoCo model and its state. The library has no accessors, so its structures are read at the offsets of one version.</summary>
internal sealed class Mujoco : SafeHandle
{
    /// <summary>The environment variable that may name the library's file.</summary>
    public const string Setting = "ARMCTL_MUJOCO";

    /// <summary>2.2.2, which Debian packages. The offsets are those of its headers on a 64-bit system.</summary>
    private const int Version = 222, GravityOffset = 280, TimeOffset = 40336;

    private const string Library = "mujoco";

    private static readonly Lock Loading = new();

    /// <summary>Left to itself the library prints its warnings, and writes them to a file in the working directory.</summary>
    private static readonly WarningHandler Ignore = _ => { };

    private static readonly Lazy<string?> Problem = new(Open);

    private readonly nint model;

    public Mujoco(string xml)
        : base(0, true)
    {
        if (Unavailable is { } problem) throw new InputException(problem);
        string path = Path.GetTempFileName();
        byte[] error = new byte[1000];
        try
        {
            File.WriteAllText(path, xml);
            lock (Loading) model = mj_loadXML(System.Text.Encoding.UTF8.GetBytes(path + '\0'), 0, error, error.Length);
        }
        finally
        {
            File.Delete(path);
        }

        if (model == 0) throw new InputException($"MuJoCo refuses this robot: {System.Text.Encoding.UTF8.GetString(error).TrimEnd('\0').ReplaceLineEndings(" ")}");
        SetHandle(mj_makeData(model));
    }

    private delegate void WarningHandler(nint text);

    /// <summary>The arrays of <c>mjData</c>, each as the offset of its pointer.</summary>
    public enum Field
    {
        Positions = 40376,
        Velocities = 40384,
        JointForces = 40416,
        BodyForces = 40424,
        Sensors = 40472,
        ConstraintForces = 41136,
    }

    /// <summary>Why physics cannot run here and what to do about it, or null.</summary>
    public static string? Unavailable => Problem.Value;

    public override bool IsInvalid => handle == 0;

    /// <summary>Simulated seconds. The engine starts again from zero when its state blows up.</summary>
    public double Time => BitConverter.Int64BitsToDouble(Marshal.ReadInt64(handle, TimeOffset));

    public void Read(Field field, double[] values) => Marshal.Copy(Marshal.ReadIntPtr(handle, (int)field), values, 0, values.Length);

    public void Write(Field field, double[] values) => Marshal.Copy(values, 0, Marshal.ReadIntPtr(handle, (int)field), values.Length);

    public void SetGravity(double x, double y, double z) => Marshal.Copy([x, y, z], 0, model + GravityOffset, 3);

    public void Step() => mj_step(model, this);

    protected override bool ReleaseHandle()
    {
        mj_deleteData(handle);
        mj_deleteModel(model);
        return true;
    }

    private static string? Open()
    {
        const string Advice = $"Install it with 'sudo apt install libmujoco-dev', or set {Setting} to the library's file. Without --physics the robot is kinematic";
        string? named = Environment.GetEnvironmentVariable(Setting);
        string[] names = string.IsNullOrEmpty(named) ? ["libmujoco.so.2.2.2", "libmujoco.so", "libmujoco.2.2.2.dylib", "mujoco.dll"] : [named];
        nint library = names.Select(name => NativeLibrary.TryLoad(name, out nint found) ? found : 0).FirstOrDefault(found => found != 0);
        if (library == 0 || !NativeLibrary.TryGetExport(library, "mju_user_warning", out nint warning))
        {
            return $"--physics needs MuJoCo 2.2.2, which was not found{(names.Length == 1 ? $" at {named}" : "")}. {Advice}";
        }

        NativeLibrary.SetDllImportResolver(typeof(Mujoco).Assembly, (name, _, _) => name == Library ? library : 0);
        if (mj_version() != Version || !Environment.Is64BitProcess) return $"--physics needs the 64-bit MuJoCo 2.2.2, but found version {mj_version()}. {Advice}";
        Marshal.WriteIntPtr(warning, Marshal.GetFunctionPointerForDelegate(Ignore));
        return null;
    }

    [DllImport(Library)]
    private static extern int mj_version();

    [DllImport(Library)]
    private static extern nint mj_loadXML(byte[] path, nint files, [Out] byte[] error, int errorSize);

    [DllImport(Library)]
    private static extern nint mj_makeData(nint model);

    [DllImport(Library)]
    private static extern void mj_step(nint model, Mujoco data);

    [DllImport(Library)]
    private static extern void mj_deleteData(nint data);

    [DllImport(Library)]
    private static extern void mj_deleteModel(nint model);
}
