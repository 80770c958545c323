"""The properties that Linked Art 1.0 gives to each class of document. Its context allows any key on any class."""

_OF_ALL = "identified_by classified_as referred_to_by equivalent representation member_of subject_of attributed_by"
_OF_A_WORK = "dimension subject_to about created_by used_for part_of conceptually_part_of"
_OF_AN_AGENT = "carried_out participated_in contact_point residence"
_OF_AN_EVENT = "took_place_at timespan during after before caused_by participant part_of"

_FURTHER = {
    "LinguisticObject": f"{_OF_A_WORK} format language content",
    "VisualItem": f"{_OF_A_WORK} represents represents_instance_of_type",
    "Set": "dimension about members_contained_by members_exemplified_by used_for created_by",
    "HumanMadeObject": """dimension made_of part_of current_owner current_custodian current_permanent_custodian
        current_location current_permanent_location held_or_supported_by used_for shows carries produced_by
        destroyed_by removed_by encountered_by modified_by changed_ownership_through""",
    "DigitalObject": """dimension part_of format conforms_to access_point digitally_available_via digitally_carries
        digitally_shows used_for created_by""",
    "Person": f"{_OF_AN_AGENT} born died",
    "Group": f"{_OF_AN_AGENT} formed_by dissolved_by",
    "Place": "defined_by part_of",
    **dict.fromkeys(("Type", "Language", "Material", "Currency", "MeasurementUnit"), "created_by broader"),
    **dict.fromkeys(("Period", "Event"), _OF_AN_EVENT),
    "Activity": f"{_OF_AN_EVENT} carried_out_by used_specific_object influenced_by technique",
}

PROPERTIES = {class_: frozenset(f"{_OF_ALL} {further}".split()) for class_, further in _FURTHER.items()}
PROPERTIES["VisualItem"] -= {"representation"}
