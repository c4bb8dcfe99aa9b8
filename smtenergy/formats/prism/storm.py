"""The program that has stormpy build a PRISM model: `storm.py MODEL CONSTANTS OUT BYTES`.

Storm logs to standard output, cannot be interrupted and has no limit on memory, so it gets a
process of its own. This file imports nothing of the package.
"""

import json
import sys
from contextlib import suppress
from typing import Any


def build(path: str, constants: str) -> dict[str, Any]:
    import stormpy

    program = stormpy.parse_prism_program(path, simplify=False)
    if constants:
        program, _ = stormpy.instantiate_constants(program, constants)
    if missing := [constant.name for constant in program.get_undefined_constants()]:
        return {"error": f"give a value to {', '.join(missing)}, as in --const {missing[0]}=3"}
    options = stormpy.BuilderOptions()
    options.set_build_all_reward_models()
    options.set_build_all_labels()
    options.set_build_state_valuations()
    options.set_build_choice_labels()
    options.set_exploration_checks()  # else an update out of a variable's range would wrap
    model = stormpy.build_model[stormpy.Rational](program, options=options)
    kind = model.model_type.name.lower()
    if kind not in ("mdp", "smg"):
        return {"error": f"the model type is {kind}, and only mdp and smg are read"}
    matrix, valuations, zero = model.transition_matrix, model.state_valuations, stormpy.Rational(0)
    return {
        "choices": [matrix.get_row_group_start(q) for q in range(model.nr_states)],
        "sizes": [len(matrix.get_row(row)) for row in range(matrix.nr_rows)],
        "heads": [entry.column if entry.value != zero else -1 for entry in matrix],
        "actions": _members(model.choice_labeling, model.choice_labeling.get_choices),
        "labels": _members(model.labeling, model.labeling.get_states),
        "players": list(model.get_state_player_indications()) if kind == "smg" else None,
        "variables": {v.name: _values(valuations, v) for v in valuations.get_all_variables()},
        "rewards": {name: _rewards(rewards) for name, rewards in model.reward_models.items()},
    }


def _members(labeling: Any, members: Any) -> dict[str, list[int]]:
    return {label: list(members(label)) for label in labeling.get_labels()}


def _values(valuations: Any, variable: Any) -> list[str]:
    if variable.has_boolean_type():
        true = set(valuations.get_boolean_values(variable))
        return [
            "true" if q in true else "false" for q in range(valuations.get_number_of_entities())
        ]
    return list(map(str, valuations.get_int64_values(variable)))


def _rewards(rewards: Any) -> dict[str, Any]:
    return {
        "state": list(map(str, rewards.state_rewards)) if rewards.has_state_rewards else None,
        "action": list(map(str, rewards.state_action_rewards))
        if rewards.has_state_action_rewards
        else None,
        "transition": rewards.has_transition_rewards,
    }


def main(path: str, constants: str, out: str, memory: str) -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (int(memory), int(memory)))
    try:
        answer = build(path, constants)
    except MemoryError:
        answer = {"error": "the model does not fit in memory"}
    except Exception as error:
        answer = {"error": f"Storm rejects the model: {error}"}
    with open(out, "w", encoding="utf-8") as file:
        json.dump(answer, file)


if __name__ == "__main__":
    main(*sys.argv[1:])
