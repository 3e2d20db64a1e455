//! A software TNC for amateur satellites.

pub mod ax25;
