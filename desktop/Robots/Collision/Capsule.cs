using ArmController.Kinematics;
using Vector3 = System.Numerics.Vector3;

namespace ArmController.Robots;

/// <summary>All that lies within a radius of a segment, in metres and in the frame of its link. Equal ends make a ball.</summary>
internal sealed record Capsule(Frame Frame, Vector3 From, Vector3 To, float Radius);
