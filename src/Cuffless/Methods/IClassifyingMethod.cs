namespace Cuffless.Methods;

/// <summary>A method that gives a JNC 7 category and no pressure.</summary>
internal interface IClassifyingMethod : IMethod
{
    /// <summary>
    /// The classes that it tells apart, from the lowest pressure up, each as the categories that it joins. A category
    /// that is in none is left out of its scores.
    /// </summary>
    IReadOnlyList<Category[]> Classes(MethodSettings settings);
}
