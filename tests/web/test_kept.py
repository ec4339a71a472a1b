from django.template import Context, Template


def drawn(source, *contexts):
    template = Template("{% load kept %}" + source)
    return [template.render(Context(context)) for context in contexts]


def test_a_hole_is_drawn_every_time_and_the_rest_once():
    source = "{% keep key %}{{ a }}{% afresh %}[{{ b }}]{% endafresh %}{{ a }}{% endkeep %}"
    contexts = [{"key": 1, "a": 1, "b": 1}, {"key": 1, "a": 2, "b": 2}, {"key": None, "a": 3, "b": 3}]
    assert drawn(source, *contexts) == ["1[1]1", "1[2]1", "3[3]3"]


def test_a_hole_stays_open_through_two_keeps():
    source = "{% keep x %}{{ x }}{% keep 1 %}{% afresh %}{{ b }}{% endafresh %}{% endkeep %}{% endkeep %}"
    assert drawn(source, {"x": "p", "b": 1}, {"x": "q", "b": 2}, {"x": "q", "b": 3}) == ["p1", "q2", "q3"]


def test_a_users_text_is_never_taken_for_a_hole():
    assert drawn("{% keep 1 %}{{ a }}{% endkeep %}", {"a": "<afresh 0>"}) == ["&lt;afresh 0&gt;"]
