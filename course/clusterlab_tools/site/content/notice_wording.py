"""What the notices say, on a web page and on paper."""

from .blocks import Notice

_ACTIONS = {
    "drag": "drag in the picture",
    "click": "click in the picture",
    "predict": "click your guesses and have them checked",
    "controls": "use the widget's other controls",
    "code": "run the code",
}
_FILES = "This part is about working in the notebooks."
_PRACTICE = {
    "practice": "Below is one fixed question of each kind. To get new ones, and have them checked",
    "revision": "To get these questions, and have them checked",
}
_SOLVED = "Here the widget runs our solution, in place of your code."


def way_to_run(chapter: str, *, live: bool) -> str:
    """Return the words that end a sentence such as "To do this, …", with their link."""
    if live:
        # Every link uses one tab. With a #, a chapter that is open there is not loaded again.
        address = f"live/lab/index.html?path={chapter}.ipynb#"
        return f'<a href="{address}" target="clusterlab-live">open the live chapter</a>'
    return '<a href="own-computer.html">open this chapter on your own computer</a>'


def _actions(notice: Notice) -> str:
    actions = [words for need, words in _ACTIONS.items() if need in notice.needs]
    if "predict" in notice.needs:  # which is done by clicks, and switched by a control
        actions = [_ACTIONS[need] for need in ("predict", "drag", "code") if need in notice.needs]
    elif {"drag", "click"} <= notice.needs:
        actions[:2] = ["drag or click in the picture"]
    return ", or to ".join(filter(None, [", to ".join(actions[:-1]), *actions[-1:]]))


def on_the_web(notice: Notice, way: str) -> str:
    """Return a notice in HTML. It is empty if the page can do all that the passage asks."""
    for need in notice.needs & _PRACTICE.keys():
        return f"{_PRACTICE[need]}, {way}."
    actions, widget = _actions(notice), notice.widget
    sentences = ([_FILES] if "files" in notice.needs else []) + ([_SOLVED] if notice.solved else [])
    if widget is not None and actions:
        if "code" in notice.needs and not notice.solved:
            sentences.append("On this page the code has already been run.")
        if widget.steps == 1:
            here = "The" if sentences else "On this page the"
            sentences.append(f"{here} widget shows one fixed picture.")
        elif "predict" in notice.needs:
            sentences.append("On this page, make each guess in your head, and then press Next.")
        else:
            here = "You" if sentences else "On this page you"
            sentences.append(f"{here} can step through the widget.")
    elif actions and not sentences:
        sentences.append("This page cannot do what the next passage asks.")
    if actions:
        sentences.append(f"To {actions}, {way}.")
    elif sentences:
        sentences.append(f"To {'run your own code' if notice.solved else 'try it'}, {way}.")
    return " ".join(sentences)


def on_paper(notice: Notice) -> str:
    """Return a notice for the PDF, where not even Next can be pressed."""
    way = "open this chapter on a computer"
    for need in notice.needs & _PRACTICE.keys():
        return f"{_PRACTICE[need]}, {way}."
    if notice.widget is not None:
        solved = f" {_SOLVED}" if notice.solved else ""
        return f"On paper, the next widget is one still picture.{solved} To use it, {way}."
    if "files" in notice.needs:
        return f"{_FILES} To try it, {way}."
    return f"To {_actions(notice)}, as the next passage asks, {way}."
