import re
from pathlib import Path

import pytest


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(project, page):
    text = (project / page).read_text("utf-8")
    examples, names = re.findall(r"```python\n(.*?)```", text, re.DOTALL), {}
    for example in examples:
        exec(example, names)
    assert Path("hello.png").is_file()
