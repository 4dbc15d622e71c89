"""The examples that ns-3's test.py runs: the command, whether to run it, and under valgrind.

test.py reads this file as text, and cannot cope with type annotations.
"""

cpp_examples = [
    ("manet-classic --protocol=aomdv --duration=14 --nodes=16 --flows=8", "True", "False"),
]
