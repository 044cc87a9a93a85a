using ArmController.Kinematics;
using ArmController.Robots;
using static ArmController.Tests.Modeling.Samples;

namespace ArmController.Tests.Modeling;

public class RobotFileTests
{
    private static readonly string AB = Joint("j", "a", "b");

    public static TheoryData<string, string> BadFiles => new()
    {
        { "", "the file is empty" },
        { "solid stl", "not valid XML" },
        { "<sdf/>", "URDF starts with <robot>" },
        { "<robot><xacro:property name='x'/></robot>", "xacro r.urdf > r.plain.urdf" },
        { Urdf("a b", Joint("j", "a", "b", "<origin rpy='0 0 ${pi}'/>")), "r.urdf:3: this is xacro" },
        { Urdf("a", AB), "r.urdf:3: the child link \"b\" of joint \"j\" is missing" },
        { Urdf("a b c", AB, Joint("k", "b", "c"), Joint("l", "c", "a")), "r.urdf:5: joint \"l\" closes a cycle through the links a, b, c" },
        { Urdf("a b c", AB, Joint("k", "c", "c")), "joint \"k\" closes a cycle through the links c" },
        { Urdf("a b c", AB, Joint("k", "a", "c"), Joint("l", "b", "c")), "link \"c\" is the child of both joint \"k\" and joint \"l\"" },
        { Urdf("a b c", AB), "no joint connects the links a, c" },
        { Urdf("a b c", AB, Joint("k", "a", "c")), "the tip is ambiguous; choose one with --tip: b, c" },
        { Urdf("a a"), "the link \"a\" is given twice" },
        { Urdf("a b", Joint("j", "a", "b", "<origin xyz='0,1 0 0'/>")), "write decimals with a point" },
        { Urdf("a b", Joint("j", "a", "b", "<origin xyz='NaN 0 0'/>")), "not a number" },
        { Urdf("a b", Joint("j", "a", "b", "<origin xyz='1e30 0 0'/>")), "beyond the limit" },
        { Urdf("a b", Joint("j", "a", "b", "<origin xyz='1 0'/>")), "must be three numbers" },
        { Urdf("a b", Joint("j", "a", "b", "<axis xyz='0 0 0'/>")), "the axis of joint \"j\" is zero" },
        { Urdf("a b", Joint("j", "a", "b", "", "revolute")), "has no <limit>" },
        { Urdf("a b", Joint("j", "a", "b", "<limit lower='1' upper='-1'/>", "revolute")), "above its upper limit" },
        { Urdf("a b", Joint("j", "a", "b", "", "floating")), "start below it with --base b" },
        { Urdf("a b", Joint("j", "a", "b", "<mimic joint='j'/>")), "mimic each other in a cycle" },
        { Urdf("a b", Joint("j", "a", "b", "<mimic joint='x'/>")), "mimics \"x\", which is missing" },
        { "<!DOCTYPE robot [<!ENTITY a 'aaaa'>]><robot><link name='&a;'/></robot>", "Entities of a DTD are never expanded" },
        { "<robot>" + string.Concat(Enumerable.Repeat("<a>", 200)), "nest deeper than the limit of 100" },
        { Kin("<key>θ</key><real>quarter</real>"), "'θ' holds \"quarter\"" },
        { Kin("<key>\uFFFD</key><real>1</real>"), "save the file as UTF-8" },
        { Kin("<key>d</key>"), "pairs of a <key> and a value" },
    };

    [Theory]
    [MemberData(nameof(BadFiles))]
    public void A_bad_file_is_refused_with_its_cause(string text, string message) => Assert.Contains(message, Refusal(text));

    [Fact]
    public void Nothing_outside_the_file_is_read()
    {
        using var tool = new Armctl();
        File.WriteAllText(tool.PathOf("link.xml"), "<link name='outside'/>");
        File.WriteAllText(tool.PathOf("robot.dtd"), "not a DTD, so loading it would fail");
        Assert.Contains("never expanded", Refusal($"<!DOCTYPE robot [<!ENTITY e SYSTEM '{new Uri(tool.PathOf("link.xml"))}'>]><robot>&e;</robot>"));
        Assert.Single(RobotFile.Parse($"<!DOCTYPE robot SYSTEM '{new Uri(tool.PathOf("robot.dtd"))}'>{Urdf("a b", AB)}", "r.urdf").Tree.Joints);
    }

    [Fact]
    public void A_thousand_links_load_and_more_do_not()
    {
        static string Snake(int links) =>
            Urdf(string.Join(' ', Enumerable.Range(0, links)), [.. Enumerable.Range(1, links - 1).Select(i => Joint($"j{i}", $"{i - 1}", $"{i}"))]);
        Assert.Equal(999, RobotFile.Parse(Snake(1000), "r.urdf").Select().Chain.Joints.Length);
        Assert.Contains("limit of 1000 links", Refusal(Snake(1001)));
        Assert.Contains("limit of 1000 links", Refusal($"<plist><array>{string.Concat(Enumerable.Repeat("<dict/>", 1001))}</array></plist>"));
    }

    [Fact]
    public void A_file_over_16_MB_is_refused_unread()
    {
        using var tool = new Armctl();
        using (FileStream file = File.Create(tool.PathOf("big.urdf"))) file.SetLength(RobotFile.MaxBytes + 1);
        Assert.Contains("limit of 16 MB", Assert.Throws<InputException>(() => RobotFile.Load(tool.PathOf("big.urdf"))).Message);
    }

    [Fact]
    public void A_mimic_of_a_mimic_follows_the_driven_joint()
    {
        string text = Urdf("a b c d", Joint("l", "c", "d", "<mimic joint='k' multiplier='3' offset='0.5'/>"), Joint("k", "b", "c", "<mimic joint='j' multiplier='-2' offset='0.1'/>"), AB);
        Assert.Equal(3 * (-2 * 0.2 + 0.1) + 0.5, RobotFile.Parse("\n<?xml version='1.0'?>" + text, "r.urdf").Tree.Find("d").Coupling.Evaluate([0.2f]), 1e-6);
    }

    [Fact]
    public void An_inertia_is_turned_into_its_link()
    {
        const string Link = "<link name='a'><inertial><origin xyz='1 2 3' rpy='0 0 0.7853982'/><mass value='2'/><inertia ixx='1' iyy='3' izz='4'/></inertial></link>";
        Inertia body = RobotFile.Parse($"<robot>{Link}</robot>", "r.urdf").Tree.Frames[0].Inertia;
        AssertNear([2, 1, 2, 3, 2, 2, 4, -1, 0, 0], [body.Mass, body.X, body.Y, body.Z, body.Xx, body.Yy, body.Zz, body.Xy, body.Xz, body.Yz], 1e-5);
    }

    [Fact]
    public void Names_cannot_break_out_of_an_imported_config()
    {
        string text = Urdf("a b c", Joint("x&quot; = 1 #", "a", "b"), Joint("TOOL", "b", "c")).Replace("name='r'", "name='r&quot;&#10;[x]\\'");
        Assert.Equal(["x____1__", "TOOL_2"], Model(ConfigWriter.Write(RobotFile.Parse(text, "r.urdf")).Text).Tree.Joints.Select(joint => joint.Name));
    }

    [Theory]
    [InlineData("<real>1.5707963</real>", 90)]
    [InlineData("<string>-30°</string>", -30)]
    [InlineData("<string>-3π/4</string>", -135)]
    [InlineData("<string>π</string>", 180)]
    [InlineData("<string>25%</string>", 90)]
    [InlineData("<integer unit='deg'>45</integer>", 45)]
    public void Tekkotsu_angles_take_every_form(string value, float degrees)
    {
        KinematicTree tree = RobotFile.Parse(Kin($"<key>r</key><real>1000</real><key>θ</key>{value}"), "r.kin").Tree;
        Geometry.Transform pose = PoseOf(tree, tree.Frames[^1]);
        AssertNear([MathF.Cos(degrees * Degree), MathF.Sin(degrees * Degree)], [pose.X, pose.Y], 1e-6);
    }

    private static string Kin(string keys) => $"<plist><array><dict/><dict>{keys}</dict></array></plist>";

    private static string Refusal(string text) => Assert.Throws<InputException>(() => RobotFile.Parse(text, "r.urdf").Select()).Message;
}
