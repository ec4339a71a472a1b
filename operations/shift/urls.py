from typing import Any

from django.urls import URLPattern, path

from operations.orders.commands import Command
from operations.orders.station_api import command_api
from operations.shift import services
from operations.shift.answers import DefectAnswer, DemandAnswer, RestrictionAnswer, SiteAnswer
from operations.shift.api import HandoverApi, RegisterApi, record_step_api, records_api
from operations.shift.plans_api import PlansApi

S = "stations/<slug:code>/"

_COMMANDS: dict[str, tuple[str, Command[Any, Any]]] = {
    "posts/hand-over/": ("Offer a post to a successor", services.hand_over),
    "posts/accept/": ("Acknowledge the sheet and take the post over", services.accept_post),
    "posts/relieve/": ("Relieve an absent holder (station chief)", services.relieve),
    "register/issue/": ("Issue an item", services.issue_item),
    "register/return/": ("Take an item back", services.return_item),
    "register/break-seal/": ("Record a broken seal", services.break_seal),
    "register/seal/": ("Record a new seal", services.seal_item),
    "register/lose/": ("Record a loss", services.lose_item),
    "register/find/": ("Put a lost or replaced item back", services.find_item),
    "register/inspect/": ("Record an inspection", services.inspect_item),
    "register/write-off/": ("Write off a used or worn item", services.write_off),
    "stock/couple/": ("Record a coupling", services.couple_stock),
    "stock/divide/": ("Record a division", services.divide_stock),
    "hand-working/start/": ("Have a central point worked by crank handle", services.start_hand_working),
    "hand-working/restore/": ("Restore a point to the panel", services.restore_point),
    "leader/": ("Appoint or release the shunting leader", services.appoint_leader),
}

pages: list[URLPattern] = []
api = [
    *(path(S + route, command_api(summary, command)) for route, (summary, command) in _COMMANDS.items()),
    path(S + "handover/", HandoverApi.as_view()),
    path(S + "register/", RegisterApi.as_view()),
    path(S + "plans/", PlansApi.as_view()),
    path(
        S + "sites/",
        records_api(
            "Open work sites",
            "Close a track, turnout or crossing for work",
            SiteAnswer,
            lambda desk: desk.state.sites.values(),
            services.declare_site,
        ),
    ),
    path(S + "sites/<int:number>/sign-on/", record_step_api("Sign on to a site", SiteAnswer, services.sign_on)),
    path(S + "sites/<int:number>/sign-off/", record_step_api("Sign off a site", SiteAnswer, services.sign_off)),
    path(S + "sites/<int:number>/admit/", record_step_api("Admit a train to a site", SiteAnswer, services.admit_train)),
    path(S + "sites/<int:number>/give-back/", record_step_api("Give a site back", SiteAnswer, services.give_back)),
    path(
        S + "power/demands/",
        records_api(
            "Emergency demands that stand",
            "Demand that a power section be switched off at once",
            DemandAnswer,
            lambda desk: desk.state.demands.values(),
            services.demand_power_off,
        ),
    ),
    path(
        S + "power/demands/<int:number>/withdraw/",
        record_step_api("Withdraw an emergency demand", DemandAnswer, services.withdraw_demand),
    ),
    path(
        S + "restrictions/",
        records_api(
            "Temporary speed restrictions",
            "Restrict the speed on a track",
            RestrictionAnswer,
            lambda desk: desk.state.restrictions.values(),
            services.restrict_speed,
        ),
    ),
    path(
        S + "restrictions/<int:number>/lift/",
        record_step_api("Lift a restriction", RestrictionAnswer, services.lift_restriction),
    ),
    path(
        S + "defects/",
        records_api(
            "Open defects",
            "Write up a defect",
            DefectAnswer,
            lambda desk: desk.state.defects.values(),
            services.report_defect,
        ),
    ),
    path(
        S + "defects/<int:number>/progress/",
        record_step_api("Record who was told or came", DefectAnswer, services.note_progress),
    ),
    path(
        S + "defects/<int:number>/use/", record_step_api("Take out of use, or put back", DefectAnswer, services.set_use)
    ),
    path(S + "defects/<int:number>/clear/", record_step_api("Clear a defect", DefectAnswer, services.clear_defect)),
]
