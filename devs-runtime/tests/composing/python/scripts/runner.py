"""Runs a class of tests for a test in Rust."""

import io
import unittest


def failures(name: str) -> str:
    report = io.StringIO()
    result = unittest.TextTestRunner(report).run(unittest.TestLoader().loadTestsFromName(name))
    return "" if result.wasSuccessful() and result.testsRun else report.getvalue()
