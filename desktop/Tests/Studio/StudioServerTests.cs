using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using System.Text;
using ArmController.Robots;
using ArmController.Simulator;
using ArmController.Studio;

namespace ArmController.Tests;

/// <summary>Every request here goes to the server that the test started; a foreign name is only ever a header.</summary>
public sealed class StudioServerTests : IDisposable
{
    private readonly RobotConfig config = RobotConfig.Load("desk-arm");
    private readonly Connection connection;
    private readonly StudioServer server;
    private readonly HttpClient client;

    public StudioServerTests()
    {
        connection = new Connection("Virtual board", () => new VirtualLink(new Simulation(config), realTime: true), config);
        server = new StudioServer(connection, 0);
        client = new HttpClient(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) }) { BaseAddress = server.Address };
    }

    public void Dispose()
    {
        client.Dispose();
        server.Dispose();
        connection.Dispose();
    }

    [Fact]
    public void It_listens_on_loopback_alone_and_names_a_port_that_is_taken()
    {
        IPEndPoint[] listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, listener => listener.Port == server.Address.Port).Address);
        Assert.Contains("Choose another with --http", Assert.Throws<InputException>(() => new StudioServer(connection, server.Address.Port)).Message);
    }

    [Fact]
    public async Task A_foreign_Host_is_refused_at_every_address()
    {
        foreach (string host in new[] { "other.invalid", "localhost.other.invalid", "127.0.0.1.other.invalid" })
        {
            client.DefaultRequestHeaders.Host = $"{host}:{server.Address.Port}";
            Assert.Equal(HttpStatusCode.Forbidden, (await client.GetAsync("/")).StatusCode);
            Assert.Equal(HttpStatusCode.Forbidden, (await Ask("bundled/examples", new { })).StatusCode);
            Assert.Equal(HttpStatusCode.Forbidden, await Handshake($"http://{client.DefaultRequestHeaders.Host}"));
        }

        client.DefaultRequestHeaders.Host = $"LocalHost:{server.Address.Port}";
        Assert.Equal(HttpStatusCode.OK, (await Ask("bundled/examples", new { })).StatusCode);
    }

    [Fact]
    public async Task A_foreign_Origin_gets_neither_the_socket_nor_an_answer()
    {
        string own = server.Address.GetLeftPart(UriPartial.Authority);
        Assert.Equal(HttpStatusCode.SwitchingProtocols, await Handshake(own));
        foreach (string origin in new[] { "http://other.invalid", "null", "http://127.0.0.1", own + "0", own + ".other.invalid", own.Replace("http", "https") })
        {
            Assert.Equal(HttpStatusCode.Forbidden, await Handshake(origin));
            using var request = new HttpRequestMessage(HttpMethod.Post, "api/simulate") { Content = JsonContent.Create(new { text = config.Text }) };
            request.Headers.TryAddWithoutValidation("Origin", origin);
            Assert.Equal(HttpStatusCode.Forbidden, (await client.SendAsync(request)).StatusCode);
        }
    }

    [Fact]
    public async Task The_page_cannot_be_framed_or_says_how_to_build_it()
    {
        HttpResponseMessage response = await client.GetAsync("/");
        Assert.Contains("frame-ancestors 'none'", Assert.Single(response.Headers.GetValues("Content-Security-Policy")));
        Assert.Contains(PageFiles.AreBuilt ? "studio.js" : "Install Node.js", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Bad_questions_are_refused_with_their_cause()
    {
        async Task Refused(Task<HttpResponseMessage> asking, string cause)
        {
            HttpResponseMessage response = await asking;
            Assert.InRange((int)response.StatusCode, 400, 499);
            Assert.Contains(cause, await response.Content.ReadAsStringAsync());
        }

        await Refused(client.PostAsync("api/reach", new StringContent("{")), "could not be read");
        await Refused(Ask("reach", new { target = new[] { 1, 2 } }), "six numbers");
        await Refused(Ask("reach", new { target = new int[6], tip = 99 }), "no joint moves");
        await Refused(Ask("pose", new { text = config.Text, values = new[] { 1 } }), "takes 6 joint values");
        await Refused(Ask("simulate", new { text = "format = 1" }), "robot.toml");
        await Refused(Ask("nothing", new { }), "no such question");
        await Refused(client.PostAsync("api/open?name=arm.urdf", new StringContent("<robot>")), "arm.urdf");
        await Refused(client.PostAsync("api/open?name=arm.gcode", new ByteArrayContent([0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 0x0D])), "arm.gcode");
        client.DefaultRequestHeaders.ExpectContinue = true;
        await Refused(client.PostAsync("api/open?name=big.gcode", new ByteArrayContent(new byte[StudioServer.MaxRequestBytes + 1])), "limit of 4 MB");
    }

    [Fact]
    public async Task A_file_saved_by_Windows_opens_like_a_clean_one_or_says_what_was_lost()
    {
        byte[] saved = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(config.Text.Replace("\n", "\r\n"))];
        HttpResponseMessage response = await client.PostAsync("api/open?name=arm.toml", new ByteArrayContent(saved));
        Assert.Equal(config.Text, (await response.Content.ReadFromJsonAsync<OpenedFile>()).Text);

        response = await client.PostAsync("api/open?name=old.gcode", new ByteArrayContent(Encoding.Latin1.GetBytes("G0 C30 ; 30°\n")));
        Assert.Contains("not UTF-8", Assert.Single((await response.Content.ReadFromJsonAsync<OpenedFile>()).Notes));
    }

    private Task<HttpResponseMessage> Ask(string question, object body) => client.PostAsJsonAsync($"api/{question}", body);

    private async Task<HttpStatusCode> Handshake(string origin)
    {
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
        socket.Options.SetRequestHeader("Origin", origin);
        await Record.ExceptionAsync(() => socket.ConnectAsync(new Uri($"ws://{server.Address.Authority}/live"), client, default));
        return socket.HttpStatusCode;
    }
}
