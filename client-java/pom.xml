<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.malleable</groupId>
    <artifactId>malleable-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>malleable-client</artifactId>
  <description>A small Java client over the generated stubs.</description>

  <dependencies>
    <dependency>
      <groupId>dev.malleable</groupId>
      <artifactId>malleable-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty</artifactId>
    </dependency>
  </dependencies>
</project>
