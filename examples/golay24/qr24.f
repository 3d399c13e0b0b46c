rtl/qr24_encoder.v
rtl/qr24_pipeline.v
rtl/qr24_decoder.v
