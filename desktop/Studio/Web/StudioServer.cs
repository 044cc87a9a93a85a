using System.Net;
using System.Net.Sockets;
using ArmController.Robots;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ArmController.Studio;

/// <summary>Serves the page, its socket and its questions, on loopback alone.</summary>
internal sealed class StudioServer : IDisposable
{
    public const int MaxRequestBytes = 4 << 20;

    private readonly WebApplication app;

    /// <summary>Starts to listen. Port 0 takes any free one.</summary>
    public StudioServer(Connection connection, int port)
    {
        // The empty builder reads no settings file and no environment variable, so nothing can add another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
        });
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        app = builder.Build();
        app.Use(SameOrigin.Guard);
        app.UseWebSockets(new WebSocketOptions { KeepAliveInterval = TimeSpan.FromSeconds(2), KeepAliveTimeout = TimeSpan.FromSeconds(10) });

        var questions = new Questions(connection);
        app.Run(context => (context.Request.Method, context.Request.Path.Value) switch
        {
            (_, "/live") when context.WebSockets.IsWebSocketRequest => LiveSocket.Serve(context, connection, app.Lifetime.ApplicationStopping),
            ("POST", ['/', 'a', 'p', 'i', '/', .. var question]) => questions.Answer(context, question),
            ("GET" or "HEAD", ['/', .. var name]) => PageFiles.Serve(context, name),
            _ => context.Response.Refuse(StatusCodes.Status404NotFound, "Studio has nothing at this address."),
        });

        try
        {
            app.Start();
        }
        catch (Exception e) when (e is IOException or SocketException)
        {
            throw new InputException($"cannot listen on port {port}: {e.GetBaseException().Message}. Choose another with --http");
        }
    }

    public Uri Address => new(app.Urls.Single());

    public void Dispose()
    {
        app.StopAsync(TimeSpan.FromSeconds(1)).GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
    }

    /// <summary>Leaves Ctrl-C to the command, which stops the robot first.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
