"""A shared subset of the fonts draws what Matplotlib's own would."""

from contextlib import nullcontext

from calcobs.report import style


def test_a_figure_looks_the_same_with_shared_fonts(tmp_path, monkeypatch):
    def saved(title):
        fig, (panel,) = style.figure()
        panel.set_title(title)
        style.save(fig, tmp_path, "figure")
        return (tmp_path / "figure.png").read_bytes()

    titles = "ρ ≤ 1.0 %", "Балка ąč ☃", "ρ ≤ 1.0 %"
    shared = [saved(title) for title in titles]
    monkeypatch.setattr(style, "shared_subsets", nullcontext)
    assert shared == [saved(title) for title in titles]
    assert shared[0] != shared[1]
