using Cuffless.Formats;
using Cuffless.Methods.Default;

namespace Cuffless.Methods;

/// <summary>The methods by name.</summary>
internal static class MethodCatalog
{
    public static IReadOnlyList<IMethod> All { get; } =
    [
        new DefaultMethod(),
    ];

    public static IMethod? TryFind(string name) =>
        name == DefaultMethod.Name ? new DefaultMethod() : All.FirstOrDefault(method => method.Defaults.Method == name);

    public static IMethod Find(string name) => TryFind(name) ?? throw new InputException(
        $"There is no method {Quote.Of(name)}. Choose from {string.Join(", ", All.Select(method => method.Defaults.Method))}.");
}
