//! A software TNC for amateur satellites.

pub mod ax25;
pub mod modem;
