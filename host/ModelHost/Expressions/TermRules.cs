namespace ModelHost.Expressions;

/// <summary>What makes a parsed expression no term, though its grammar is sound.</summary>
internal static class TermRules
{
    /// <exception cref="ExpressionException">The expression breaks a rule.</exception>
    public static void Check(Node root)
    {
        foreach (Operation call in root.Descendants().OfType<Operation>())
        {
            if (Arithmetic.IsDraw(call.Operator))
            {
                throw new ExpressionException(call.Start, "random draws belong in `simulate`, not in a term");
            }

            if (call.Operator == Operator.Linear && !ReferenceEquals(call, root))
            {
                throw new ExpressionException(call.Start, "linear(...) must enclose the whole term");
            }

            if (Arithmetic.IsComparison(call.Operator) && call.Descendants().FirstOrDefault(HasNoValue) is { } several)
            {
                throw new ExpressionException(
                    several.Start, "this stands for several terms, and cannot be compared. Write, say, kind == 'tv'");
            }
        }

        if (root.Descendants().OfType<CategoryLabel>().Except(LabelTests(root).Select(test => test.Label))
            .FirstOrDefault() is { } stray)
        {
            throw new ExpressionException(stray.Start, "a category is compared with its column, as in kind == 'tv'");
        }

        if (Families(root).Skip(1).FirstOrDefault() is { } second)
        {
            throw new ExpressionException(second.Start, "a term can hold only one season, fourier or factor");
        }
    }

    /// <summary>The parts that stand for several terms. A season that is compared is only its number.</summary>
    public static IEnumerable<Node> Families(Node node) =>
        node is SeasonNumber || HasNoValue(node) ? [node]
        : node is Operation operation && !Arithmetic.IsComparison(operation.Operator)
            ? operation.Operands.SelectMany(Families)
        : [];

    /// <summary>Each test of a column against a category.</summary>
    public static IEnumerable<(Reference Column, CategoryLabel Label)> LabelTests(Node root) =>
        from test in root.Descendants().OfType<Operation>()
        where test.Operator is Operator.Equal or Operator.NotEqual
        from column in test.Operands.OfType<Reference>()
        from label in test.Operands.OfType<CategoryLabel>()
        select (column, label);

    /// <summary>The columns that are read as numbers, and so must not hold text.</summary>
    public static IEnumerable<Reference> Quantities(Node root) => root.Descendants().OfType<Reference>()
        .Except(LabelTests(root).Select(test => test.Column))
        .Except(Families(root).SelectMany(family => family.Descendants()).OfType<Reference>());

    private static bool HasNoValue(Node node) => node is FourierPairs or Operation { Operator: Operator.Factor };
}
