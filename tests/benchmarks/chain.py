"""One chain of steps written to HTML by calcreport or by efficalc. Prints the seconds, imports excluded."""

import sys
import time


def ours(steps):
    import calcreport as cr

    start = time.perf_counter()
    clause = cr.Standard("Bench", "Benchmark", "1").clause("1")
    calculation = cr.Calculation("Chain")
    sheet = calculation.section("Chain")
    a, b, x = sheet.input("a", "a", "2.5 m"), sheet.input("b", "b", "3.5 m"), sheet.input("x", "x", "1 m")
    for index in range(steps):
        x = sheet.step(f"x_{index}", f"Step {index}", (x * a + b**2) / (a + b), "m", clause)
    cr.render_html(calculation.record())
    return time.perf_counter() - start


def efficalc(steps):
    from efficalc import Calculation, Input
    from efficalc.report_builder import ReportBuilder

    def chain():
        a, b, x = Input("a", 2.5, "m", "a"), Input("b", 3.5, "m", "b"), Input("x", 1, "m", "x")
        for index in range(steps):
            x = Calculation(f"x_{{{index}}}", (x * a + b**2) / (a + b), "m", f"Step {index}", "Bench 1")

    start = time.perf_counter()
    ReportBuilder(chain).get_html_as_str()
    return time.perf_counter() - start


if __name__ == "__main__":
    print({"ours": ours, "efficalc": efficalc}[sys.argv[1]](int(sys.argv[2])))
