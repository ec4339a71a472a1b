"""What people write in their lists, besides the product's own words. Alternatives are parted by "|"."""

import re
import unicodedata
from functools import lru_cache

_POWER_SECTION = (
    "участок контактного рельса|участка контактного рельса|участок кр|участка кр|участок питания|участок|участка|"
    "фидерная зона|фидерной зоны|фидер|фидера|секция контактного рельса|секция|секции|"
    "contact rail section|third rail section|power section|electrical section|section|feeder"
)
# What one element of each list is called, and the forms that follow or precede "number".
NOUNS = {
    "points": "стрелка|стрелки|стрелок|стр|стрелочный перевод|стрелочного перевода|стрелочных переводов|перевода|"
    "стр перевод|стр перевода|"
    "point|points|turnout|switch",
    "tracks": "путь|пути|путей|track|road|siding",
    "signals": "светофор|светофора|светофоров|сигнал|сигнала|св|signal",
    "keys": "ключ|ключа|ключей|key",
    "posts": "пост|поста|post",
    "crossings": "пересечение|пересечения|глухое пересечение|глухого пересечения|crossing|diamond",
    "equipment": "инвентарный|инв|inventory|item",
    "power_sections": _POWER_SECTION,
    "fleet": "состав|состава|составов|поезд|поезда|электропоезд|электропоезда|train|unit|set|trainset|fleet",
}
NUMBER = "№|n|no|nr|num|number|id|ref|номер|номера|ном|код|code|идентификатор|identifier"
NAME = "name|label|designation|наименование|название|обозначение|имя|литер|литера"
RUNNING_NUMBER = "№ п/п|№ пп|n п/п|no п/п|п/п|пп|№ по порядку|номер п/п|порядковый номер|№ строки|row|s/n|serial|index"
STAFF_NUMBER = (
    "табельный номер|табельный №|табельный|таб №|таб номер|табель|таб н|№ табельный|личный номер|staff number|"
    "staff no|staff id|staff #|employee number|employee no|employee id|employee #|personnel number|personnel no|"
    "payroll number|payroll no|pay no|badge number|badge no"
)

UNITS = {
    "cars": "ваг|вагон|вагона|вагонов|вагоны|в вагонах|усл ваг|условных вагонов|в условных вагонах|шт|car|cars|in cars|"
    "vehicles|coaches",
    "length_m": "м|m|метр|метра|метров|метры|в метрах|в м|пог м|metre|metres|meter|meters|in metres|in meters",
    "kmh": "км/ч|км/час|кмч|km/h|kph|kmph",
    "gradient_permille": "‰|о/оо|промилле|тыс|тысячных|в тысячных|permille|per mille",
    "securing_shoes": "шт|штук|башмак|башмака|башмаков|pcs|shoe|shoes",
    "deadlines_s": "с|сек|секунд|s|sec|seconds",
}

_KIND = "тип|вид|назначение|категория|род|type|kind|purpose|category|class|use"
HEADINGS = {
    "kind": _KIND,
    "note": "особые условия|условия|"
    "примечание|примечания|прим|особые отметки|отметки|особенности|комментарий|комментарии|пояснение|"
    "дополнительно|дополнительные сведения|note|notes|remark|remarks|comment|comments",
    "turnout": "марка|марка крестовины|марки крестовин|крестовина|тип и марка|тип рельсов и марка крестовины|frog|"
    "frog no|frog angle|crossing angle|turnout number|turnout size|turnout mark|angle",
    "key_kept_at": "где хранится ключ|где хранятся ключи|место хранения ключа|место хранения ключей|ключ хранится|"
    "у кого хранится ключ|у кого хранятся ключи|у кого ключ|хранение ключа|хранение ключей|место хранения|где хранится|"
    "key kept|key kept at|key kept in|key kept by|where the key is kept|key location|key held by|key held at|"
    "key holder",
    "normal_leads_to": "нормально ведет на|нормальное направление|normally set for|normally leads to|normal route",
    "capacity_cars": "вместимость|вмест|емкость|вагонов|число вагонов|количество вагонов|кол-во вагонов|capacity|cars|"
    "car capacity|holds|number of cars",
    "contact_rail": "контактный рельс|контактного рельса|конт рельс|кр|электрификация|электрифицирован|"
    "оборудован контактным рельсом|contact rail|third rail|3rd rail|conductor rail|electrified",
    "extent": "границы|граница|пределы|от до|от и до|ограничен|стрелки ограничивающие|limits|extent|between|from to|"
    "boundaries|runs",
    "facing": "направление|напр|направление действия|куда|в сторону|для движения|сторона движения|direction|facing|"
    "faces|towards|for moves|reads to",
    "tracks.kind": "тип пути|вид пути|назначение пути|назначение путей|специализация|track type|track kind",
    "signals.kind": "тип светофора|вид светофора|тип сигнала|вид сигнала|signal type|signal kind|function",
    "posts.name": NAME,
    "control": "управление|упр|вид управления|тип управления|способ управления|способ перевода|централизация|привод|"
    "тип|тип стрелки|вид|control type|operation|operated|worked|working|type|drive",
    "post": "№ поста|номер поста|стрелочный пост|пост управления|control post|worked from|box|signal box",
    "normal": "нормальное положение стрелки|нормальное положение стрелок|норм положение|норм пол|норм полож|"
    "нормальное|норм|положение|нп|normal pos|position|normal lie|lie|default position",
    "lock": "замок|запор|вид запирания|способ запирания|тип запирания|система запирания|запирание стрелки|"
    "чем запирается|запирается|замыкание|тип замка|lock type|locked by|locked with|locking device|закладка|"
    "навесной замок|padlock|padlocked|latch",
    "key": "№ ключа|номер ключа|ключ №|ключ от замка|ключ замка|key no|key number|key id|key #|padlock key",
    "operators": "кто имеет право переводить|право перевода|кому разрешено переводить|"
    "кто переводит|кем переводится|кто обслуживает|обслуживает|кто управляет|кем управляется|"
    "кем обслуживается|"
    "переводит|работник|кто переводит и запирает|controlled by|who works it|who operates|thrown by|operator|"
    "worked by|operated by",
    "paired_with": "спарена с|спаренная|спаренная стрелка|спарена|парная стрелка|пара|спаренность|с какой спарена|"
    "coupled to|works with|"
    "paired|pair|coupled with",
    "indicator": "указатель|освещение|освещение указателя|освещение стрелочного указателя|lighting",
    "in_charge_of": "в ведении|ведение|служба|принадлежность|in charge|owner|service",
    "length_m": "длина|дл|длина пути|полезная длина|полезная длина пути|длина полезная|полезн длина|пол длина|"
    "length|len|useful length|usable length|length useful|track length",
    "a": "конец а|а|начало|начало пути|от|откуда|граница от|от стрелки|from point|from|start|a end|end a",
    "b": "конец б|конец в|б|конец|конец пути|до|куда|граница до|до стрелки|до стрелки или упора|to point|to|end|"
    "b end|end b|конец b",
    "link": "вставка|межстрелочный участок|съезд",
    "max_kmh": "скорость|макс скорость|максимальная скорость|допустимая скорость|допускаемая скорость|"
    "ограничение скорости|speed|max speed|maximum speed|speed limit|vmax",
    "gradient_permille": "уклон|уклон пути|gradient|grade|slope|уклон от a к b|gradient from a to b",
    "securing_shoes": "норма закрепления|башмаки|башмаков|количество башмаков|кол-во башмаков|brake shoes|shoes",
    "track": "путь|№ пути|номер пути|с пути|на пути|установлен на пути|место установки|место|установлен|где установлен|"
    "расположение|местоположение|track no|track number|track id|road|on road|siding|location|located on|stands on|site",
    "end": "конец|конец пути|сторона|у конца|track end|at end|side|у конца пути|at the track's end",
    "calling_on": "пригласительный|пригл|пс|call on",
    "guards_exit": "ограждает выход|выход на линию|guards the exit",
    "kept_at": "хранится|где хранится|хранение|место|место хранения ключа|место хранения ключей|у кого хранится|"
    "местонахождение|kept|where kept|kept in|location|place|stored at|storage|held at",
    "issue_procedure": "выдача|порядок выдачи ключа|issue|issuing",
    "cable": "удочка|удочки|питание от удочки|питание удочкой|кабель|питающий кабель|вид питания|способ питания|"
    "trailing cable|cable fed|stinger|shore supply",
    "power_sections.tracks": "пути|путь|пути участка|№ путей|№№ путей|номера путей|перечень путей|"
    "какие пути питает|track|roads|tracks fed|feeds",
    "power_sections.operators": "кем переключается|кто отключает|кто снимает напряжение|"
    "кто снимает и подает напряжение|переключает|ответственный|switched by|who switches",
    "switch": "разъединитель|разъединители|№ разъединителя|номер разъединителя|место разъединителя|"
    "disconnector|isolator",
    "fleet.type": "тип|серия|модель|тип состава|тип вагонов|серия вагонов|тип подвижного состава|class|model|series|"
    "train type|stock type",
    "fleet.cars": "вагоны|вагонов|число вагонов|количество вагонов|кол-во вагонов|вагонность|составность|"
    "number of cars|no of cars|carriages|coaches|vehicles",
    "fleet.length_m": "длина состава|длина поезда|train length",
    "fleet.collectors": "collectors|токоприемник|токоприемники|наличие токоприемников|collector shoes|shoegear",
    "staff.login": f"логин|учетная запись|имя пользователя|пользователь|login|username|user|account|{STAFF_NUMBER}",
    "staff.name": "фио|фамилия имя отчество|фамилия и инициалы|имя|работник|сотрудник|фио работника|фио сотрудника|"
    "фамилия и о|фамилия|отчество|инициалы|full name|employee|employee name|surname|last name|first name|forename",
    "staff.roles": "роль|должность|должности|профессия|должность профессия|занимаемая должность|наименование должности|"
    "role|position|job|job title|post|occupation",
    "staff.stations": "станция|код станции|коды станций|депо|место работы|электродепо|подразделение|"
    "workplace|location|station|station code|depot",
}

YES = "да|д|есть|имеется|истина|yes|y|true|t|1|+|x|х|v|✓|✔"
NO = "нет|н|отсутствует|ложь|no|n|false|f|0"
NOTHING = "нет|не имеет|отсутствует|не установлено|не требуется|н/д|б/н|n/a|none|null|nil|nan"
DITTO = "то же|тоже|так же|ditto|do|same|same as above"

_ROLES = {
    "admin": "администратор|administrator|начальник службы",
    "station_chief": "дс|начальник|нач станции|chief|station master|stationmaster|station manager",
    "dispatcher": "диспетчер|дцх|днц|поездной диспетчер|диспетчер поездной|train dispatcher|controller|line controller",
    "post_officer": "дсцп|дежурный по посту централизации|дежурный поста централизации|дежурный по посту эц|"
    "дежурный поста эц|дежурный станционного поста централизации|signaller|signalman|tower operator",
    "station_officer": "дсп|дежурный по станции|duty officer|station duty officer|station supervisor",
    "post_operator": "оператор|оператор поста эц|оператор при дсцп|оператор при дежурном по станции|operator",
    "pointsman": "стрелочник|стрелочница|стрелочники|дежурный стрелочного поста|дежурный по стрелочному посту|"
    "switchman|pointswoman|points operator",
    "driver": "машинист электропоезда|машинисты|тчм|машинист поезда|машинист мотовоза|машинист локомотива|"
    "машинист тепловоза|машинист электровоза|маневровый машинист|train driver|drivers|train operator|depot driver|"
    "motorman",
    "signal_engineer": "электромеханик|шн|шнс|механик сцб|электромеханик сцб|электромеханик службы сигнализации|"
    "signalling engineer|signal technician|signalling technician|signal maintainer",
    "track_foreman": "пд|мастер пути|дорожный мастер|мастер дорожный|мастер службы пути|track supervisor",
    "inspector": "ревизор по безопасности движения|инспектор",
    "power_dispatcher": "эчц|электродиспетчер|диспетчер электроснабжения|power controller|electrical control operator",
    "depot_officer": "тчд|дежурный по депо|дежурная по депо|дежурная по электродепо|деж по депо|depot officer",
}
VALUES = {
    "control": {
        "hand": "ручная|ручной|ручное|ручн|руч|р|вручную|ру|ручное управление|ручного управления|нецентрализованное|"
        "нецентрализованный|нецентр|нц|manual|manually|by hand|hand operated|hand points",
        "central": "эц|мпц|рпц|дц|мрц|бмрц|ц|центр|централиз|централизованное|централизованный|централизация|"
        "центральное|электрическая|электрическая централизация|электропривод|centralised|centralized|power|"
        "power operated|powered|motor|electric|interlocked",
    },
    "normal": {"plus": "+|＋|плюсовое|по плюсу|в плюсе|пл", "minus": "минусовое|по минусу|в минусе|мин"},
    "lock": {
        "none": "нет|без запирания|не запирается|без замка|электропривод|электроприводом|no|unlocked|no lock",
        "latch": "закл|на закладку|закладкой|на закладке|стрелочная закладка|latched",
        "padlock": "замок|навесной|нав замок|на замок|на навесной замок|навесным замком|висячий замок|"
        "закладка и навесной замок|закладка и замок|padlocked|latch and padlock",
    },
    "indicator": {
        "lit": "освещаемая|освещается|осв|да|illuminated|yes",
        "unlit": "неосвещаемая|не освещается|неосв|not lit",
    },
    "end": {"a": "a|а|конец а|end a|a end", "b": "b|б|в|конец б|конец b|end b|b end"},
    "contact_rail": {"fitted": f"{YES}|оборудован|электрифицирован", "none": f"{NO}|не оборудован|не имеется"},
    "tracks.kind": {
        "main": "главный|гл|main line|running line",
        "station": "станционный|станц|приемо-отправочный",
        "connecting": "соединительный|соединительный путь|соединительная|ссв|connection",
        "park": "парковый|парк|stabling|yard",
        "depot": "деповской|деповский|депо|shed",
        "test": "обкаточный|испытательный",
        "safety": "предохранительный|предохранительный путь|trap",
        "other": "прочий|прочие|прочее|другой|иной",
    },
    "signals.kind": {"shunting": "ман|маневр|shunt", "entry": "вх|home", "exit": "вых|starter", "route": "марш"},
    "posts.kind": {"dispatcher": "диспетчерский", "interlocking": "эц|пост эц", "points": "стрелочный"},
    "equipment.kind": {
        "shorting_link": "закоротки|переносная закоротка|переносное заземление|short circuiting device|earthing strap"
    },
    "cable": {
        "yes": "удочка|удочкой|от удочки|кабель|cable|trailing cable|stinger",
        "no": "контактный рельс|от контактного рельса|кр|contact rail|third rail",
    },
    "operators": _ROLES,
    "leaders": _ROLES,
    "roles": _ROLES,
}
# How words begin, for what the lists above miss. A later table counts only where the earlier find nothing.
STEMS = {
    "tracks.kind": (
        {"safety": "предохр|улавлив|safety|trap|catch|overrun|sand drag"},
        {
            "depot": "ремонт|деповск|канав|смотров|осмотр|мойк|моечн|repair|mainten|workshop|shed|inspection|pit|wash",
            "main": "главн|main\\b|running",
            "connecting": "соединит|connect|transfer",
            "test": "обкат|испытат|test",
            "other": "вытяж|headshunt|head shunt|shunting neck|neck",
        },
        {
            "park": "отсто|парков|stabl|storage|berth|layup",
            "station": "станцион|приемо|оборот|platform|revers|turnback",
        },
        {"other": "тупик|dead.?end|stub|spur"},
    ),
    "signals.kind": (
        {
            "distant": "предупред|distant",
            "repeater": "повторит|repeat",
        },
        {
            "shunting": "маневр|shunt",
            "entry": "входн|entry|entrance|home",
            "exit": "выходн|exit|start",
            "route": "маршрутн(?!\\w+ указ)|route(?! ind)",
            "block": "проходн|block",
            "protecting": "прикрыт|protect",
            "obstruction": "заградит|obstruct",
            "hump": "горочн|hump",
        },
    ),
    "points.control": (
        {
            "hand": "ручн|вручную|нецентрализ|hand|manual",
            "central": "централиз|эц\\b|мпц\\b|электропривод|с пульта|central|motor|power|electric|interlock",
        },
    ),
    "points.lock": (
        {"padlock": "навесн|висяч|^замок$|padlock", "latch": "^(?!.*(?:зам[ок]|lock|навесн|висяч)).*(?:закладк|latch)"},
    ),
    "points.indicator": ({"lit": "освещ[ае]|lit\\b|illumin", "unlit": "неосвещ|unlit|unillumin"},),
    "post": (
        {
            "interlocking": "дсцп|эц\\b|мпц\\b|централизации|пульт|interlocking|signal ?box|signall?er|signalman|panel|"
            "tower",
            "dispatcher": "дцх|днц|диспетчер|dispatcher|controller|control cent",
            "points": "стрелочн\\w+ пост|сп\\b|сп\\d|points? post|ground frame",
        },
    ),
}
POST_NAMES = {
    "interlocking": ("ЭЦ", "Interlocking"),
    "dispatcher": ("ДЦХ", "Dispatcher"),
    "points": ("СП", "Points post"),
}
GENITIVES = {
    "упор": "упора",
    "тупик": "тупика",
    "тупиковый": "тупикового",
    "стрелка": "стрелки",
    "граница": "границы",
    "светофор": "светофора",
    "стык": "стыка",
    "изостык": "изостыка",
    "ворота": "ворот",
    "портал": "портала",
    "перегон": "перегона",
}
PORTS = {
    "buffer": "buffer|buffers|buffer stop|dead end|упор|тупик|тупиковый упор|упора|до упора|stop block|stops",
    "boundary": "boundary|station boundary|граница|граница станции|перегон",
}
LEGS = {"toe": "остряки|остряк|начало|острие", "plus": "плюс|+", "minus": "минус|−|-|–"}

_FULL = "полн|общ|строит|развернут|full|total|overall|gross"
_LOOK_ALIKES = str.maketrans("aceopxykmthbё", "асеорхукмтнве")


@lru_cache(maxsize=8192)
def word_key(text: str) -> str:
    """A heading or a value without its case, spacing and punctuation, and with Latin look-alikes as Cyrillic."""
    plain = unicodedata.normalize("NFKC", re.sub("[⁰¹²³⁴-⁹]", "", text[:300]).replace("№", "#")).casefold()
    return re.sub(r"[^\w+#‰%✓✔?]|_", "", plain).translate(_LOOK_ALIKES)


def keys_of(alternatives: str) -> set[str]:
    return {word_key(word) for word in alternatives.split("|") if word}


def lengths_named(heading: str) -> set[str]:
    """Which of a track's two lengths the heading names."""
    stems = {"useful": r"полезн|пол\. ?дл|use(?:ful|able)|usable|effective|clear|standage", "full": _FULL}
    return {name for name, stem in stems.items() if re.search(rf"\b(?:{stem})", heading, re.IGNORECASE)}


def without_noun(part: str, name: str) -> str:
    """Of "Point 7" or "3 путь"."""
    nouns = NOUNS.get(part)
    pattern = rf"^(?:{nouns})(?:\. ?| )|(?:-?й)? (?:{nouns})$"
    return re.sub(pattern, "", name, flags=re.IGNORECASE) if nouns else name


def units_of(field: str) -> str:
    return next((units for name, units in UNITS.items() if name in field), "")
