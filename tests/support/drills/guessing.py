"""What a student scores who follows a fixed pattern, and does not read the question."""

from collections import Counter

import numpy as np

from .solving import next_answer


def best_patterns(parts):
    """Return the share of these variants of one part that each kind of pattern gets right."""
    if not parts[0].options:
        answers = Counter(str(np.round(part.answer, 2) + 0.0) for part in parts)
        return {"the same answer": max(answers.values()) / len(parts)}

    def share(rank):
        """Take an option of the highest rank, at random if there are several."""
        hits = []
        for part in parts:
            ranks = {letter: rank(letter, text) for letter, text in part.options.items()}
            best = [letter for letter in ranks if ranks[letter] == max(ranks.values())]
            hits.append((part.answer in best) / len(best))
        return np.mean(hits)

    texts = {text for part in parts for text in part.options.values()}
    return {
        "the same letter": max(Counter(part.answer for part in parts).values()) / len(parts),
        "the same text": max(share(lambda _, text, mine=mine: text == mine) for mine in texts),
        "the longest option": share(lambda _, text: len(text)),
        "the shortest option": share(lambda _, text: -len(text)),
    }


def best_share(questions):
    """Return the share of the points that the best pattern for each part earns."""
    variants = zip(*(question.parts for question in questions), strict=True)
    earned = sum(max(best_patterns(parts).values()) * parts[0].points for parts in variants)
    return earned / questions[0].points


def share_by_carrying(questions, first):
    """Start with a made-up answer, and then give whatever most often follows from it."""
    sheets, earned = [[] for _ in questions], 0
    for index, part in enumerate(questions[0].parts):
        pattern = first
        if index:
            due = [_in_words(q, index, s) for q, s in zip(questions, sheets, strict=True)]
            pattern = max(filter(lambda each: each is not None, due), key=due.count, default=None)
        for question, sheet in zip(questions, sheets, strict=True):
            letters = {text: letter for letter, text in question.parts[index].options.items()}
            fallback = "a" if letters else np.ones(np.shape(part.answer)).tolist()
            sheet.append(
                letters.get(pattern, "a") if letters else fallback if pattern is None else pattern
            )
            earned += part.points * question.mark(index, sheet).earns
    return earned / sum(question.points for question in questions)


def _in_words(question, index, written):
    answer = next_answer(question, written)
    return question.parts[index].options[answer] if isinstance(answer, str) else answer
