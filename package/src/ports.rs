//! A top's ports, as the templates see them.

use minijinja::{Value, context};
use qrfec_hdl::Port;

/// Describes a top: its `name`, its `ports` stream by stream, and each port under the name of its role.
pub(crate) fn top(name: &str, ports: &[Port]) -> Value {
    let mut ports = ports.to_vec();
    ports.sort_by_key(|port| (port.role.is_none(), port.role));
    let value = |Port { name, width, is_input, about, role, .. }: &Port| {
        let role = role.map(|role| role.to_string()).unwrap_or_default();
        context! { name, width => *width, top => width - 1, is_input => *is_input, about, role }
    };
    let by_role = ports.iter().filter_map(|port| Some((port.role?.to_string(), value(port))));
    context! { name, ports => Value::from_iter(ports.iter().map(value)), ..Value::from_pairs(by_role) }
}
