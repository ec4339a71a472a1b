"""What becomes of the model when one rule is switched off. Every rule is in exactly one of these tables."""

# A seed at which the model finds an accident without the rule. The search goes on from there if the rules have changed.
FOUND_AT = {
    "repeat-mismatch": 22,
    "not-repeated": 22,
    "order-outdated": 44,
    "point-occupied": 3,
    "point-in-use": 3,
    "points-padlocked": 3,
    "stock-not-there": 60,
    "points-not-set": 0,
    "points-not-locked": 38,
    "path-obstructed": 1,
    "path-conflict": 1,
    "recipient-busy": 5,
    "occupied-no-warning": 3,
    "track-too-short": 33,
    "no-assistant": 32,
    "brakes-not-tested": 81,
    "site-protected": 3,
    "staff-on-track": 3,
    "out-of-use": 10,
    "shoe-on-rail": 13,
    "securing-norm": 80,
    "item-out": 89,
    "not-adjacent": 26,
    "power-off": 0,
    "power-held": 4,
    "gap-bridged": 28,
}

# Each of these only ever refuses what the other rule refuses too, or what is harmless while that rule stands.
COVERED_BY = {
    "both-ends": "path-conflict",
    # A hand point "thrown" from the panel is recorded with no lock.
    "not-operator": "points-not-locked",
    "clear-not-confirmed": "point-occupied",
}

_OFFICE = "It governs how documents are drawn up and signed, and no shift's command meets it."
_WHO = "It says who answers for the work. Whoever does it, the same record is checked by the same rules."
_STAGE = "It keeps an order's steps in sequence. The model's staff act once, and only on a confirmed order."
_SIGNALS = "It guards against a signal that is wrong or is passed. The model's drivers go exactly where they are sent."
_LINE = "It keeps shunting from traffic that this station does not record, and so from accidents outside the model."
NOT_ABOUT_ACCIDENTS = {
    **dict.fromkeys(["act-status", "act-invalid", "edit-stale", "base-superseded", "self-approval"], _OFFICE),
    **dict.fromkeys(["table-status", "signed-twice", "too-many-routes"], _OFFICE),
    **dict.fromkeys(["post-held", "post-busy", "not-director", "not-leader", "not-fit", "handover-incomplete"], _WHO),
    **dict.fromkeys(["not-confirmed", "order-closed", "order-under-way"], _STAGE),
    **dict.fromkeys(["authority", "no-route"], _SIGNALS),
    **dict.fromkeys(["exit-not-allowed", "beyond-limits"], _LINE),
    **dict.fromkeys(["key-not-issued", "key-out"], "With no key the padlock stays shut, and the point as it was."),
    "item-unfit": "A lost shoe cannot be laid, and the report says which shoes are under the train.",
    "no-act": "With no act there is no track to give an order on.",
    "no-path": "With no path there is no order to give: switched off, it is still refused.",
}
