"""The commands of the rest of a shift, for pages and API alike."""

from operations.orders.commands import Command, CommandOn
from operations.rules.duty import coupling, defects, demands, hand_working, handovers, kit, leaders, sites
from operations.rules.duty import requests as requests
from operations.rules.shapes import Shape


class NoFields(Shape):
    pass


hand_over = Command(requests.HandOver, handovers.hand_over)
accept_post = Command(requests.Acceptance, handovers.accept_post)
relieve = Command(requests.Relief, handovers.relieve)

issue_item = Command(requests.ItemIssue, kit.issue_item)
return_item = Command(requests.ItemRequest, kit.return_item)
break_seal = Command(requests.ItemRequest, kit.break_seal)
seal_item = Command(requests.ItemSeal, kit.seal_item)
lose_item = Command(requests.ItemRequest, kit.lose_item)
find_item = Command(requests.ItemRequest, kit.find_item)
inspect_item = Command(requests.ItemInspection, kit.inspect_item)
write_off = Command(requests.ItemWriteOff, kit.write_off)

couple_stock = Command(requests.Coupling, coupling.couple_stock)
divide_stock = Command(requests.Division, coupling.divide_stock)
start_hand_working = Command(requests.HandWorkingStart, hand_working.start_hand_working)
restore_point = Command(requests.Restoration, hand_working.restore_point)
appoint_leader = Command(requests.Appointment, leaders.appoint_leader)

declare_site = Command(requests.SiteRequest, sites.declare_site)
# An inspector changes nothing, but one who walks onto a site is on the track like anyone else.
sign_on = CommandOn(NoFields, lambda desk, site, _: sites.sign_on(desk, site), readers_too=True)
sign_off = CommandOn(requests.OnBehalf, sites.sign_off, readers_too=True)
admit_train = CommandOn(requests.Admission, sites.admit_train)
give_back = CommandOn(requests.OnBehalf, sites.give_back)
restrict_speed = Command(requests.RestrictionRequest, sites.restrict_speed)
lift_restriction = CommandOn(NoFields, lambda desk, restriction, _: sites.lift_restriction(desk, restriction))

demand_power_off = Command(requests.PowerDemand, demands.demand_power_off, readers_too=True)
withdraw_demand = CommandOn(requests.DemandWithdrawal, demands.withdraw_demand, readers_too=True)

report_defect = Command(requests.DefectReport, defects.report_defect)
note_progress = CommandOn(requests.DefectProgress, defects.note_progress)
set_use = CommandOn(requests.DefectUse, defects.set_use)
clear_defect = CommandOn(requests.DefectClearance, defects.clear_defect)
