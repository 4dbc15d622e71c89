//! Refuses impossible groups.

use super::{Checked, range, require, within};
use crate::draw::movement;
use crate::files::check_table_columns;
use crate::limits::{MAX_NODES, MAX_WAYPOINTS};
use crate::model::{Format, Group, Legs, Mobility, MovementFile, RandomWaypoint, Rpgm};
use crate::{Scenario, SettingError};

impl Scenario {
    pub(super) fn validate_groups(&self) -> Checked {
        let (mut waypoints, duration) = (0.0, self.run.duration);
        for (place, group) in self.groups.iter().enumerate() {
            let key = |own| self.group_key(group, own);
            match group.mobility.file() {
                Some(file) => self.validate_file(group, file, &self.groups[..place])?,
                None => self.validate_model(group)?,
            }
            for failure in &group.failures.scheduled {
                within(
                    &key("failures.scheduled"),
                    failure.time,
                    0.0,
                    duration,
                    " s",
                )?;
            }
            range(
                &key("failures.window"),
                self.failure_window(group),
                duration,
                " s",
            )?;
            let count = f64::from(group.nodes.count.unwrap_or(0));
            waypoints += count * movement::expected_waypoints(group, duration);
        }
        require(
            waypoints <= MAX_WAYPOINTS as f64,
            "duration",
            format!("{duration} s"),
            format!(
                "short enough for at most {MAX_WAYPOINTS} waypoints; these nodes, area and \
                 mobility give about {waypoints:.0}"
            ),
        )
    }

    /// It needs more nodes than the key's own limit says, so this comes before that.
    pub(super) fn validate_sole_group(&self) -> Checked {
        match &self.groups[..] {
            [only] if only.mobility.file().is_none() => only.nodes.count.map_or(Ok(()), |count| {
                within(&self.group_key(only, "count"), count, 2, MAX_NODES, "")
            }),
            _ => Ok(()),
        }
    }

    fn validate_model(&self, group: &Group) -> Checked {
        let key = |own| self.group_key(group, own);
        let Some(count) = group.nodes.count else {
            let allowed = "the group's number of nodes, unless it has positions or a movement file";
            return Err(SettingError::new(key("count"), "not set", allowed));
        };
        match &group.mobility {
            Mobility::Static(at) => require(
                at.positions.is_empty() || at.positions.len() == count as usize,
                &key("mobility.positions"),
                format!("a list of {}", at.positions.len()),
                format!(
                    "one position for each of the {count} nodes of {}",
                    key("count")
                ),
            ),
            Mobility::RandomWaypoint(RandomWaypoint {
                legs,
                move_time: None,
            })
            | Mobility::Rpgm(Rpgm {
                centre:
                    RandomWaypoint {
                        legs,
                        move_time: None,
                    },
                ..
            }) => check_steady_state(&key("mobility.speed"), legs),
            Mobility::Manhattan(streets) => {
                check_steady_state(&key("mobility.speed"), &streets.legs)
            }
            _ => Ok(()),
        }
    }

    fn validate_file(&self, group: &Group, file: &MovementFile, earlier: &[Group]) -> Checked {
        let key = |own| self.group_key(group, own);
        let Some(path) = file.paths().next() else {
            return Err(SettingError::new(
                key("mobility.file"),
                "not set",
                "a path, unless mobility.files is set",
            ));
        };
        if let (Some(path), [_, ..]) = (&file.file, &file.files[..]) {
            let allowed = format!("left out beside {}", key("mobility.files"));
            return Err(SettingError::new(
                key("mobility.file"),
                path.display(),
                allowed,
            ));
        }
        if let Some(other) = earlier.iter().find(|it| it.mobility.file() == Some(file)) {
            let allowed = format!(
                "another file than that of {}, or each node stands twice",
                other.name
            );
            let own = if file.files.is_empty() {
                "mobility.file"
            } else {
                "mobility.files"
            };
            return Err(SettingError::new(key(own), path.display(), allowed));
        }
        let columns = &file.reading.table_columns;
        let refuse =
            |allowed| SettingError::new(key("mobility.table_columns"), columns.join(", "), allowed);
        match file.reading.format {
            _ if columns.is_empty() => Ok(()),
            None | Some(Format::Table) => check_table_columns(columns).map_err(refuse),
            Some(_) => Err(refuse(
                "left out unless mobility.format is \"table\"".into(),
            )),
        }
    }
}

fn check_steady_state(key: &str, legs: &Legs) -> Checked {
    let [slow, fast] = legs.speed;
    require(
        !legs.steady_state || slow >= 0.001 || fast == 0.0,
        key,
        format!("{slow} to {fast} m/s"),
        "at least 0.001 m/s, because in the steady state all nodes would be stuck on endless legs; \
         raise the lower speed or set mobility.steady_state to false",
    )
}
