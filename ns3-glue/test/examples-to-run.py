"""The examples that ns-3's test.py runs: the command, whether to run it, and under valgrind."""

cpp_examples: list[tuple[str, str, str]] = [
    ("manet-classic --protocol=aomdv --duration=21 --nodes=20 --flows=2", "True", "False"),
]

python_examples: list[tuple[str, str]] = []
