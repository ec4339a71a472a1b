"""What becomes of the model when one rule is switched off. Every rule is in exactly one of these tables."""

# A seed at which the model finds an accident without the rule. The search goes on from there if the rules have changed.
FOUND_AT = {
    "repeat-mismatch": 9,
    "not-repeated": 9,
    "order-outdated": 138,
    "point-occupied": 2,
    "point-in-use": 3,
    "points-padlocked": 10,
    "stock-not-there": 21,
    "points-not-set": 0,
    "points-not-locked": 3,
    "path-obstructed": 0,
    "path-conflict": 1,
    "recipient-busy": 7,
    "occupied-no-warning": 0,
    "track-too-short": 12,
    "no-assistant": 1,
    "brakes-not-tested": 60,
    "site-protected": 4,
    "staff-on-track": 32,
    "out-of-use": 3,
    "shoe-on-rail": 6,
    "securing-norm": 2,
    "item-out": 76,
    "not-adjacent": 29,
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

# These do prevent accidents, but of a kind that the model has no ground for.
NOT_MODELLED = dict.fromkeys(["power-off", "power-held", "gap-bridged"], "The model has no contact rail.")
