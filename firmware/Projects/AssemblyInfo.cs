using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyVersion("0.1.0.0")]
[assembly: InternalsVisibleTo("ArmController.Hardware")]
[assembly: InternalsVisibleTo("ArmController.Control")]
[assembly: InternalsVisibleTo("ArmController.Arms")]
[assembly: InternalsVisibleTo("ArmController.Walking")]
[assembly: InternalsVisibleTo("ArmController.SelfTest")]
[assembly: InternalsVisibleTo("ArmController.Loop")]
[assembly: InternalsVisibleTo("ArmController.Esp32")]
[assembly: InternalsVisibleTo("ArmController.Replay")]
[assembly: InternalsVisibleTo("NFUnitTest")]
