using System.CommandLine;
using ArmController.Robots;

namespace ArmController.Cli;

/// <summary>The options that say where a controller of this process offers its serial line.</summary>
internal sealed class EndpointOptions
{
    private readonly Option<string?> pty = new("--pty") { Description = "Offer the serial line as a port with this path", HelpName = "LINK" };
    private readonly Option<int?> tcp = new("--tcp") { Description = "Offer the serial line on this TCP port of loopback; 0 picks one", HelpName = "PORT" };

    public EndpointOptions(Command command)
    {
        command.Add(pty);
        command.Add(tcp);
    }

    public Endpoint Open(ParseResult parsed, string what)
    {
        switch (parsed.GetValue(pty), parsed.GetValue(tcp))
        {
            case (null, null):
                return new StandardEndpoint();
            case (string link, null):
                var terminal = new PtyEndpoint(link);
                Console.Error.WriteLine($"{what} is at {link}. Ctrl-C ends it.");
                return terminal;
            case (null, int port):
                var socket = new TcpEndpoint(port);
                Console.Error.WriteLine($"{what} is at tcp:{socket.Port} on 127.0.0.1. Ctrl-C ends it.");
                return socket;
            default:
                throw new InputException("give --pty or --tcp, not both");
        }
    }
}
