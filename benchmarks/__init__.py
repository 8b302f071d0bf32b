"""The benchmarks: `python -m benchmarks` prints the tables of docs/benchmarks.md."""
