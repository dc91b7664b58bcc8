from clusterlab.exercises.chapters import ch03_lloyd
from clusterlab.exercises.checker import judges
from clusterlab.partition import criterion
from clusterlab_tools.homework.run import kernel_process, marking
from clusterlab_tools.homework.run.batch import marking_source


def test_marks_are_not_reused_after_a_change_to_the_checker_an_exercise_or_the_grader():
    modules = (judges, ch03_lloyd, criterion, marking, kernel_process)
    assert {module.__file__ for module in modules} <= set(map(str, marking_source()))
