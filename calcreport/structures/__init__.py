"""The kinds of structure that come with calcreport. The core finds them through entry points, like any other."""
