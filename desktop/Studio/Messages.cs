using System.Text.Json;
using System.Text.Json.Serialization;
using ArmController.Client;

namespace ArmController.Studio;

// What the server and the page say to each other, in millimetres and degrees. page/src/messages.ts is the other side.

/// <summary>What the server tells every open page.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(RobotNews), "robot")]
[JsonDerivedType(typeof(LinkNews), "link")]
[JsonDerivedType(typeof(StatusNews), "status")]
[JsonDerivedType(typeof(LogNews), "log")]
[JsonDerivedType(typeof(RefusalNews), "refusal")]
[JsonDerivedType(typeof(SelfTestNews), "selfTest")]
[JsonDerivedType(typeof(ProgramEndNews), "programEnd")]
internal abstract record News
{
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };
}

internal sealed record RobotNews(ModelShape Model, string Config, string Board, bool IsVirtual, bool IsTimed, int LoopHertz) : News;

internal sealed record LinkNews(string? Failure) : News;

internal sealed record StatusNews(
    double Time, string State, int Tip, double[] Position, bool HasOffset, double[] Joints, double[]? Measured, double[] Loop, double Gripper,
    RobotPose Pose, RobotPose? MeasuredPose, double[]? Zmp, string? Alarm, int? ProgramLine) : News;

internal sealed record LogNews(string Kind, string Text) : News;

internal sealed record RefusalNews(string Message) : News;

internal sealed record SelfTestNews(bool Running, TestLine[] Results) : News;

internal sealed record ProgramEndNews(string Outcome, Problem? Problem) : News;

internal sealed record Problem(int Line, string Message, string? Key = null);

internal enum OrderType
{
    Line,
    Run,
    Move,
    Follow,
    Jog,
    JogEnd,
    Stop,
    Hold,
    Resume,

    /// <summary>The last page has gone, and Stop with it.</summary>
    Unwatched,
}

/// <summary>What a page asks of the robot.</summary>
internal sealed record Order([property: JsonConverter(typeof(JsonStringEnumConverter))] OrderType Type, string Text = "", double[]? Values = null);

internal sealed record JointShape(string Name, string Unit, double Lower, double Upper, double Park);

internal sealed record FrameShape(string Name, int Parent, string Kind, int Joint, double[] Origin, double[] Axis, double[][] Link);

internal sealed record SoleShape(int Frame, double Length, double Width);

internal sealed record BipedShape(SoleShape[] Soles, double[] UsualStep, string[] Gaits);

internal sealed record CapsuleShape(int Frame, double[] From, double[] To, double Radius);

/// <summary>Each box is its least and its greatest corner.</summary>
internal sealed record ClearanceShape(CapsuleShape[] Capsules, double[][][] Boxes, double? Floor);

internal sealed record ModelShape(
    string Name, double Size, JointShape[] Joints, FrameShape[] Frames, int Tool, bool HasGripper, BipedShape? Biped, RobotPose Rest,
    ClearanceShape Clearance);

/// <summary>Each frame as the top three rows of its matrix in the floor frame.</summary>
internal sealed record RobotPose(double[][] Frames, double[]? CentreOfMass);

/// <summary>A pose in which something would touch is not reachable, and the contact says what, in the board's words.</summary>
internal sealed record Reach(bool Reachable, double Distance, double Angle, double[] Joints, RobotPose Pose, string? Contact);

/// <summary>Four numbers for each sample: x, y, z, and manipulability as a share of the largest.</summary>
internal sealed record Cloud(double[] Samples);

internal sealed record OpenedFile(string Name, string Text, IReadOnlyList<string> Notes);

internal sealed record DesignRow(string Name, int Line, int LastLine, string Geometry, Dictionary<string, object> Cells);

internal sealed record DesignEdit(string Action, int Row = 0, string Key = "", JsonElement Value = default);

internal sealed record DesignReport(string Text, DesignRow[] Rows, ModelShape? Model, Problem? Error, Problem[] Warnings);
