using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using FePlugin.Exchange;
using Python.Runtime;

namespace FePlugin.Studies.Programs.Python;

/// <summary>
/// One script inside the embedded Python, which is started when first needed and lasts as long as the process. Any
/// thread may call it.
/// </summary>
internal sealed class PythonBridge
{
    private static readonly Lazy<(Interpreter Interpreter, PyObject Class, PyObject Bytes)> Engine = new(Start);

    private readonly string path;
    private readonly PyObject call;

    // Python's own lock changes hands in mid-function, which would surprise a script that keeps anything in a global.
    private readonly Lock gate = new();

    // Numbers cross in one bytearray that is kept, because each buffer that pythonnet opens brings a full collection
    // nearer.
    private PyObject? tray;
    private PyBuffer? buffer;

    public PythonBridge(string path)
    {
        (this.path, var type) = (path, Engine.Value.Class);
        using (Py.GIL())
            call = type.Invoke(new PyString(path)).GetAttr("call");
    }

    public static Interpreter Interpreter => Engine.Value.Interpreter;

    /// <summary>Calls a method of bridge.py.</summary>
    /// <param name="method">Its name.</param>
    /// <param name="during">What the script is doing, for messages.</param>
    /// <param name="request">Its argument.</param>
    /// <param name="data">Numbers that it may view; they come back with its changes.</param>
    /// <exception cref="InputException">The script raised an exception, or gave something of no use.</exception>
    public JsonNode? Call(string method, string during, JsonObject request, ArraySegment<double> data)
    {
        var text = request.ToJsonString();
        string reply;
        lock (gate)
        {
            using var held = Py.GIL();
            Reserve(sizeof(double) * data.Count);
            using PyObject name = new PyString(method),
                argument = new PyString(text),
                size = new PyInt(sizeof(double) * data.Count);
            Marshal.Copy(data.Array!, data.Offset, buffer.Buffer, data.Count);
            using var answer = call.Invoke(name, argument, tray, size);
            Marshal.Copy(buffer.Buffer, data.Array!, data.Offset, data.Count);
            reply = answer.As<string>();
        }

        var json = JsonNode.Parse(reply)!;
        if (json["line"] is not { } line)
            return json["value"];
        var problem = (string?)json["fault"]
            ?? $"The script failed {during}, under {Interpreter.Program}:\n{json["traceback"]}".TrimEnd();
        throw new InputException(new(path, (int)line), problem, "");
    }

    private static (Interpreter, PyObject, PyObject) Start()
    {
        var interpreter = Interpreter.Find();
        if (!NativeLibrary.TryLoad(interpreter.Library, out _))
            throw new InputException(
                new(interpreter.Library),
                "This Python library cannot be loaded; it may be for another kind of processor.",
                $"Name another Python in {Interpreter.Variable}."
            );
        Runtime.PythonDLL = interpreter.Library;
        PythonEngine.ProgramName = interpreter.Program;

        // Elsewhere Python finds its home, and any virtual environment, from the program's path.
        if (OperatingSystem.IsWindows())
            PythonEngine.PythonHome = interpreter.Home;
        PythonEngine.Initialize();
        PythonEngine.BeginAllowThreads();

        // As the process ends, pythonnet spends half a second collecting garbage and saving its state for a restart. It
        // has no switch for that.
        AppDomain.CurrentDomain.ProcessExit -= typeof(PythonEngine)
            .GetMethod("OnProcessExit", BindingFlags.NonPublic | BindingFlags.Static)
            ?.CreateDelegate<EventHandler>();
        using var source = new StreamReader(typeof(PythonBridge).Assembly.GetManifestResourceStream("bridge.py")!);
        using (Py.GIL())
        {
            using var builtins = Py.Import("builtins");
            var scope = Py.CreateScope("feplugin_bridge").Set("__file__", "<feplugin>");
            scope.Execute(PythonEngine.Compile(source.ReadToEnd(), "<feplugin>"));
            return (interpreter, scope.Get("Bridge"), builtins.GetAttr("bytearray"));
        }
    }

    [MemberNotNull(nameof(tray), nameof(buffer))]
    private void Reserve(int bytes)
    {
        if (tray is not null && buffer?.Length >= bytes)
            return;
        buffer?.Dispose();
        tray?.Dispose();
        using var size = new PyInt(bytes);
        tray = Engine.Value.Bytes.Invoke(size);
        buffer = tray.GetBuffer(PyBUF.WRITABLE);
    }
}
