//! The variables that Kubernetes sets for each service, which have a program's prefix if the service has its name.

use super::layer::{Kind, Layer};
use super::merged::Finding;
use crate::document::hints::is_service_link;
use crate::report::Issue;
use crate::report::message as m;
use std::vec::Vec;

/// Makes one warning, which names the cause, of those about a service's unknown variables.
pub(super) fn explain(layers: &[Layer], findings: &mut Vec<Finding>) {
    for (at, layer) in layers.iter().enumerate().filter(|(_, layer)| matches!(layer.kind, Kind::Variables(None))) {
        let links = layer.leaves(0).filter(|leaf| is_service_link(layer.tree.text(*leaf)));
        let mut services: Vec<_> = links.filter_map(|leaf| service_of_link(layer.tree.raw(leaf))).collect();
        services.dedup();
        for service in services {
            let mut is_first = true;
            findings.retain_mut(|found| {
                let is_unknown = found.spot.layer == at && found.issue.code() == m::UNKNOWN_FIELD.code();
                if !is_unknown || !is_set_for(service, layer.carrier(found.spot.token)) {
                    return true;
                }
                found.issue = Issue::of(&m::SERVICE_VARIABLES).under(found.issue.path.clone());
                core::mem::take(&mut is_first)
            });
        }
    }
}

/// `APP` for `APP_PORT_80_TCP`. That variable stays even where the pod sets `APP_PORT` itself.
fn service_of_link(name: &str) -> Option<&str> {
    let (service, port) = name.rsplit_once("_PORT_")?;
    let (number, protocol) = port.split_once('_')?;
    (number.parse::<u16>().is_ok() && matches!(protocol, "TCP" | "UDP" | "SCTP")).then_some(service)
}

fn is_set_for(service: &str, name: &str) -> bool {
    let Some(end) = name.strip_prefix(service) else { return false };
    let is_about_port = end.strip_prefix("_PORT_").is_some_and(|port| port.starts_with(|c: char| c.is_ascii_digit()));
    is_about_port || matches!(end, "_PORT" | "_SERVICE_HOST") || end.starts_with("_SERVICE_PORT")
}
