from _tools.tex import missing_packages


def test_without_tex_every_package_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert {"texlive-xetex", "latexmk", "xindy", "fonts-freefont-otf"} <= set(missing_packages())
