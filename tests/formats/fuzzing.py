"""Random damage to a text."""

FRAGMENTS = [
    *"0123456789xyzRI_^*,;:.=()[]{}<>\"'\\/#%$-+| \t\n\0²₁⟨⟩∞−é٣\xa0\x0c",
    *["**", "..", "--", "//", "/*", "-*", "^0", "*x", "inf", "nan", "1e9", "9" * 20, "1,234"],
    *["ideal", "ring", "vars", "QQ[", "use R", "null", "true", "[]", "{}", r"\alpha", "\n\n"],
]


def mutated(text, generator):
    """The text after a few insertions, deletions, repetitions or a cut."""
    for _ in range(generator.choice([1, 1, 1, 2, 4])):
        start = generator.randint(0, len(text))
        end = start + generator.choice([0, 0, 1, 1, 2, 8, 1000])
        middle = generator.choice(["", text[start:end] * 2, *generator.choices(FRAGMENTS, k=3)])
        text = text[:start] + middle + text[end:]
    return text
