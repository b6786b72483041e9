"""Slip-circle solvers on plain floats in kN, m and degrees, vectorised over circles and slices."""
